// The convex kernels as an optimiser calls them: many times, on one pair, at changing poses.
#pragma once

#include <array>
#include <optional>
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

/// Sums over the vertices that lie outside, for Gauss and Newton's method. A vertex with offset o
/// and lever a has the motion m = (a x o, o.x, o.y, a . o).
struct NormalEquations {
  double squares = 0;                               ///< Of the offsets.
  std::array<double, 4> motions{};                  ///< The sum of m.
  std::array<std::array<double, 4>, 4> products{};  ///< Of m m' / |o|²; the lower triangle only.
  std::size_t steps = 0;
};

/// Where levers start, and whether they end at the vertices or at their projections.
struct Levers {
  Point pivot;
  bool to_projections = false;
};

/// As `project`, but the kernel sums as it goes, and stores nothing.
NormalEquations sum_projections(const ConvexPolygon& from, const Pose& pose,
                                const ConvexPolygon& onto, Kernel kernel, const Levers& levers);

/// The mean squared distance from the boundary of `from`, moved by `pose`, to the filled `onto`, in
/// O(n + m). `offsets` are `project`'s for the same. None if either is a sliver, a segment or a
/// point.
std::optional<double> boundary_mean_square(const ConvexPolygon& from, const Pose& pose,
                                           const ConvexPolygon& onto, const Offsets& offsets);

/// The distance from a point to the filled polygon, in O(log m).
double distance_to(const ConvexPolygon& polygon, Point point);

}  // namespace contourmatch::detail
