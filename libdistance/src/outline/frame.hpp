#pragma once

#include "shape/box.hpp"

namespace contourmatch::detail {

/// Coordinates in which shapes lie near the origin and have a size near 1, so that map coordinates
/// keep their digits and squares neither overflow nor underflow. Going there and back is exact.
/// Ordinary shapes stay as they are.
class Frame {
 public:
  explicit Frame(const Box& box);

  /// Whether shapes within `box` can be measured in this frame as well as in their own.
  bool suits(const Box& box) const;
  bool changes_nothing() const { return origin_ == Point{} && exponent_ == 0; }

  Point to_local(Point point) const;
  double to_local(double length) const { return std::ldexp(length, exponent_); }
  Shape to_local(Shape shape) const;
  Point to_world(Point point) const;
  double to_world(double length) const { return std::ldexp(length, -exponent_); }

 private:
  Point origin_;
  int exponent_ = 0;
};

}  // namespace contourmatch::detail
