#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>

namespace contourmatch::detail {

inline constexpr std::size_t max_unknowns = 5;

/// dot(slope, x) <= limit.
struct LinearConstraint {
  std::array<double, max_unknowns> slope{};
  double limit = 0;
};

/// Gives the value at `x` and fills in the gradient, or gives nothing to end the run.
using Objective =
    std::function<std::optional<double>(std::span<const double> x, std::span<double> gradient)>;

/// Runs NLopt's SLSQP from `x`, and leaves there the point that it ended on. It can report success
/// at a point that is no good, so its verdict is dropped: the caller evaluates the point itself.
void run_slsqp(const Objective& objective, std::span<const LinearConstraint> constraints,
               std::span<double> x, int max_evaluations);

}  // namespace contourmatch::detail
