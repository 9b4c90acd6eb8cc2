#pragma once

#include "solution.hpp"

namespace contourmatch::detail {

/// The placement that sees the most of `moving`, measured over the stretches that it sees.
Solution match_partial(const Request& request, const Model& moving);

}  // namespace contourmatch::detail
