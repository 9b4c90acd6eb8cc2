#pragma once

#include <vector>

#include "contour/contour.hpp"
#include "pose/placement.hpp"

namespace contourmatch::detail {

/// Finds the nearest points of a run of points along an outline, again and again as the run moves a
/// little. Each search starts from that point's last answer, or else from its neighbour's.
class Tracker {
 public:
  /// A walk along the outline that ends within `trusted` is believed without a search: it can be
  /// wrong only where the outline comes that near to itself.
  Tracker(const OutlineIndex& target, std::size_t count, double trusted)
      : target_(&target),
        squared_limit_(trusted * trusted),
        squared_trusted_(squared_limit_),
        answers_(count, unknown) {}

  [[gnu::always_inline]] Nearest operator()(std::size_t number, Point point) {
    // A point that has jumped is better served by its neighbour than by a long walk.
    constexpr int longest_walk = 8;
    SegmentId& answer = answers_[number];
    Nearest nearest = target_->project(point, answer != unknown ? answer : latest_);
    if (!is_well_inside(nearest)) {
      nearest = target_->descend(point, nearest.segment, longest_walk);
    }
    if (nearest.squared_distance > squared_trusted_ || is_corner(nearest)) [[unlikely]] {
      const Nearest beside = target_->project(point, latest_);
      const bool is_better = beside.squared_distance < nearest.squared_distance;
      nearest = target_->nearest(point, is_better ? latest_ : nearest.segment);
    }
    latest_ = answer = nearest.segment;
    return nearest;
  }

  /// Once the outlines are known to lie within about `distance`, a walk that ends farther is
  /// suspect.
  void expect(double distance) {
    squared_trusted_ = std::min(squared_limit_, 25 * distance * distance);
  }

 private:
  /// Nearer to the segment than to its ends, so that only a sharp corner's other side could be
  /// nearer.
  bool is_well_inside(const Nearest& nearest) const {
    const double to_end = nearest.share * (1 - nearest.share);
    return nearest.squared_distance * target_->segments()[nearest.segment].inverse_squared_length <
           to_end * to_end / 4;
  }

  static constexpr SegmentId unknown = ~SegmentId{0};

  const OutlineIndex* target_;
  double squared_limit_;
  double squared_trusted_;
  std::vector<SegmentId> answers_;
  SegmentId latest_ = 0;
};

/// In radii: the usual `trusted`. It is under a pixel, for a part of the usual size in a picture.
inline constexpr double trust_radius = 0.005;

}  // namespace contourmatch::detail
