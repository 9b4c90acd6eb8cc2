#pragma once

#include <vector>

#include "certify/bound.hpp"

namespace contourmatch::detail {

/// Within a box a point at radius r moves at most s + r * turn, so one point that lies far from the
/// other outline discards the box. Any point of either outline may serve. The bound starts with a
/// few, and adds the true farthest one whenever those make a placement look better than it is.
/// It holds for every placement in the box.
class HausdorffBound final : public Bound {
 public:
  explicit HausdorffBound(const Pair& pair);

  Estimate estimate(const PoseBox& box, double enough, double incumbent) override;
  double turn_arm() const override { return pair_.moving.radius(); }

 private:
  struct Probe {
    Point point;  ///< In its own outline's frame.
    bool is_moving;
    double radius;
    Point correspondence;  ///< A point of the other outline that was its nearest lately.
    SegmentId hint = 0;
  };

  void add_probe(Point point, bool is_moving);
  /// How far a placement of the box can move the probe against the other outline. `placed` is where
  /// the centre's placement puts it, in the other's frame.
  double drift(const Probe& probe, Point placed, double shift, double turn) const;
  /// The probe's distance, unless that is sure to be less than `wanted`; then 0.
  double distance_if_at_least(Probe& probe, Point placed, double wanted) const;
  Estimate estimate_exactly(const PoseBox& box);

  Pair pair_;
  double floor_;               ///< No placement at all scores less.
  std::vector<Probe> probes_;  ///< Those that have lately discarded a box come first.
};

}  // namespace contourmatch::detail
