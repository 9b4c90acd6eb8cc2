// A cost near one placement, as the solvers see it.
#pragma once

#include <array>
#include <functional>

#include "pose/placement.hpp"

namespace contourmatch::detail {

/// Derivatives by the angle, the shift's x and y, and the logarithm of the scale.
using Gradient = std::array<double, 4>;

/// How fast a point at `arm` from the moving origin moves along `direction`, for each unknown.
inline Gradient motion_along(Point direction, Point arm) {
  return {cross(arm, direction), direction.x, direction.y, dot(arm, direction)};
}

struct Quadratic {
  double value = 0;  ///< A squared length.
  Gradient gradient{};
  std::array<Gradient, 4> hessian{};  ///< Gauss and Newton's estimate; the lower triangle only.
};

using Cost = std::function<Quadratic(const Placement&)>;

/// What a distance d costs.
struct Loss {
  /// 2 for d². With 4, 8 or 16 the cost is the squared p-norm: a smooth stand-in for the largest
  /// d².
  int exponent = 2;
  /// If finite, Tukey's biweight: d² near 0, and level beyond the cut-off.
  double cutoff = infinity;

  bool is_robust() const { return cutoff < infinity; }
};

}  // namespace contourmatch::detail
