// The loop of Levenberg and Marquardt, for any kind of motion.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace contourmatch::detail {

/// In shares of the Hessian's trace.
struct Damping {
  double least;
  double after_failure;  ///< At least.
  double growth;         ///< The factor after a failed step, and the divisor after a good one.
};

/// Gives the best motion and the root of its cost. `step(motion, cost, damping)` gives the next
/// motion to try, or none when that is too near to matter.
template <typename Motion, typename CostAt, typename Step>
std::pair<Motion, double> damped_descent(Motion best, const CostAt& cost_at, const Step& step,
                                         const Damping& schedule, int evaluations) {
  auto here = cost_at(best);
  double damping = schedule.least;
  for (int evaluation = 1; evaluation < evaluations; ++evaluation) {
    const std::optional<Motion> next = step(best, here, damping);
    if (!next) {
      break;
    }
    if (const auto there = cost_at(*next); there.value < here.value) {
      best = *next;
      here = there;
      damping = std::max(damping / schedule.growth, schedule.least);
    } else {
      damping = std::max(damping * schedule.growth, schedule.after_failure);
    }
  }
  return {best, std::sqrt(here.value)};
}

}  // namespace contourmatch::detail
