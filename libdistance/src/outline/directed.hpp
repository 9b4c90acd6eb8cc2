// Directed distances from one indexed outline, moved by a pose, to another. The pose may turn,
// scale, mirror and shift, so that an optimiser never builds an index twice. Points and lengths
// come back in the coordinates of `to`.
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

/// The directed Hausdorff distance: at most `exactness` times the shapes' size under the truth.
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
