#pragma once

#include "solution.hpp"

namespace contourmatch::detail {

/// Matches two whole outlines: the fast search, then the proof if one is asked for.
Solution match_whole(const Request& request);

}  // namespace contourmatch::detail
