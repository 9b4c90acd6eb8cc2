// Directed distances from one indexed outline, moved by a pose, to another. The pose may turn,
// scale, mirror and shift, so that an optimiser never builds an index twice. Points and lengths
// come back in the coordinates of `to`.
//
// Nothing is sampled: every figure comes in closed form from the pieces of profile.hpp. Only
// rounding is lost. With M the largest coordinate of `from`, moved and not, and of `to`, each d is
// right to 4 * `relative_resolution` * M, which is 6e-14 M. So are `farthest` and the root of
// `mean_square`, but for n units in the last place from summing n pieces.
#pragma once

#include <vector>

#include "outline/outline_index.hpp"

namespace contourmatch::detail {

/// A point of the moved outline at which the distance to the other has a local maximum.
struct Peak {
  Point point;
  double distance;
  Point nearest;
  /// Inside an edge the distance peaks where two sites are equally near, and this is the second;
  /// at a vertex it equals `nearest`.
  Point rival;
  SegmentId segment;  ///< The segment of `from` that holds the point.
};

/// The directed Hausdorff distance. `exactness` times the shapes' size bounds its error, as long
/// as they lie within a thousand sizes of the origin.
Peak farthest(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to);
inline constexpr double exactness = 1e-10;

/// Every vertex, and every local maximum inside an edge, that lies farther than `floor`.
std::vector<Peak> peaks(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to,
                        double floor);

/// The mean of d² by arc length, or over the points of a shape of points only. With `filled`, d is
/// 0 inside `to`.
double mean_square(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to, bool filled);

/// The sum of d² over the vertices.
double sum_of_squares(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to,
                      bool filled);

/// The three directed figures that every match reports, with their nearest-point work shared.
struct Deviation {
  double mean_square;
  double sum_of_squares;
  Peak farthest;
};
Deviation deviation(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to);

}  // namespace contourmatch::detail
