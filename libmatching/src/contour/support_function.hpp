// A convex polygon as its reach in each direction. The Hausdorff distance between two is the
// largest difference of those, so turns can be compared with no nearest point (Schneider, 2014).
#pragma once

#include <array>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

class SupportFunction {
 public:
  static constexpr std::size_t direction_count = 128;
  /// A value for each turn by a multiple of the step between directions.
  using Sweep = std::array<float, direction_count>;

  /// Of a hull's corners, which lie within `radius` of the origin.
  SupportFunction(const Path& corners, double radius);

  /// Steiner's point. With those together, two polygons' reaches differ least in the mean square.
  Point centre() const { return centre_; }
  double mean_reach() const { return mean_reach_; }

  /// The mean squared difference from `moving`, mirrored, scaled and turned, with the centres
  /// together. It is in the square of this one's radius.
  Sweep sweep(const SupportFunction& moving, double scale, bool mirrored) const;

  /// False if a turn about the origin surely leaves the polygon farther than `tolerance` from
  /// itself.
  bool may_be_symmetric(double turn, double tolerance) const;

 private:
  double unit_;
  Point centre_;
  double mean_reach_ = 0;
  Sweep reaches_{};     ///< From the origin, in the unit.
  Sweep deviations_{};  ///< The same from the centre, less their mean.
};

}  // namespace contourmatch::detail
