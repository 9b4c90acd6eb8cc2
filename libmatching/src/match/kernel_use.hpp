#pragma once

#include "contourmatch/match.hpp"
#include "refine/pair.hpp"

namespace contourmatch::detail {

/// Runs `match`, and gives what NLopt's loop spent in the convex kernel.
KernelUse count_kernel_use(const Model& moving, const Model& fixed, const MatchOptions& options);

}  // namespace contourmatch::detail
