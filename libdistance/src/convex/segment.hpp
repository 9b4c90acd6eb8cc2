#pragma once

#include <algorithm>
#include <limits>

#include "contourmatch/point.hpp"

namespace contourmatch::detail::convex {

/// Stands in for the squared length of an edge that has none, so that nothing is divided by 0.
inline constexpr double least_squared_length = std::numeric_limits<double>::min();

/// The vector to `point` from the nearest point of a segment. Exactly 0 at either end.
inline Point offset_from_segment(Point start, Point end, Point point) {
  const Point step = end - start;
  const Point reach = point - start;
  const double share = dot(reach, step) / std::max(squared_norm(step), least_squared_length);
  return reach - std::clamp(share, 0.0, 1.0) * step;
}

}  // namespace contourmatch::detail::convex
