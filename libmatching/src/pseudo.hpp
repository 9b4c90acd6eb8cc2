#pragma once

#include "solution.hpp"

namespace contourmatch::detail {

/// The pseudo-optimal solutions of Alt, Behrends and Blömer (1993, section 4): a reference point of
/// each shape is laid on the other's, which costs at most a constant factor.
Solution match_pseudo(const Request& request);

}  // namespace contourmatch::detail
