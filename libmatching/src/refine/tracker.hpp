#pragma once

#include "model/outline.hpp"
#include "refine/placement.hpp"

namespace contourmatch::detail {

/// The turn and scale of a pose, applied to a vector.
inline Point linear(const Pose& pose, Point vector) {
  return {pose.xx * vector.x + pose.xy * vector.y, pose.yx * vector.x + pose.yy * vector.y};
}

/// Finds the nearest points of a run of points along an outline, each from the answer before it.
class Tracker {
 public:
  /// A walk along the outline that ends within `trusted` is believed without a search: it can be
  /// wrong only where the outline comes that near to itself.
  Tracker(const OutlineIndex& target, double trusted)
      : target_(target), squared_trusted_(trusted * trusted) {}

  Nearest operator()(Point point) {
    Nearest nearest = target_.descend(point, hint_);
    if (nearest.squared_distance > squared_trusted_ || is_corner(nearest)) {
      nearest = target_.nearest(point, nearest.segment);
    }
    hint_ = nearest.segment;
    return nearest;
  }

 private:
  const OutlineIndex& target_;
  double squared_trusted_;
  SegmentId hint_ = 0;
};

/// Whether two edges are near enough to parallel to be one: within 60 degrees, which lets through
/// the steps of an outline that follows whole pixels. An edge with a solid side must also have it
/// on the same side.
inline bool face_alike(Point normal, Point other_normal, bool sided) {
  const double cosine = dot(normal, other_normal);
  return (sided ? cosine : std::abs(cosine)) > 0.5;
}

}  // namespace contourmatch::detail
