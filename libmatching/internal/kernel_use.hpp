#pragma once

#include "contourmatch/match.hpp"

namespace contourmatch::detail {

/// The clock that the benchmark puts on the convex kernel.
struct KernelUse {
  std::size_t calls = 0;
  std::size_t steps = 0;  ///< Of the linear walks; brute force takes none.
  double seconds = 0;
};

/// Runs `match`, and gives what NLopt's loop spent in the convex kernel.
KernelUse count_kernel_use(const Model& moving, const Model& fixed, const MatchOptions& options);

}  // namespace contourmatch::detail
