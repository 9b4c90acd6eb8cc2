// The convex kernels as an optimiser calls them: many times, on one pair, at changing poses.
#pragma once

#include <vector>

#include "contourmatch/convex_polygon.hpp"

namespace contourmatch::detail {

/// For each vertex of one polygon, the vector to it from its projection on another; 0 inside.
struct Offsets {
  std::vector<double> x;  ///< At least one entry a vertex; any further entries are 0.
  std::vector<double> y;
  std::size_t steps = 0;  ///< The edges that a linear walk looked at for them.
};

/// Projects the vertices of `from`, moved by `pose`, on `onto`. The pose turns, scales and shifts,
/// but does not mirror. Pass the same `offsets` again for the same pair: nothing is then allocated.
void project(const ConvexPolygon& from, const Pose& pose, const ConvexPolygon& onto, Kernel kernel,
             Offsets& offsets);

}  // namespace contourmatch::detail
