#pragma once

#include <algorithm>
#include <limits>

#include "shape/traversal.hpp"

namespace contourmatch::detail {

/// An axis-aligned box, at first empty.
struct Box {
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};

  static Box around(const Shape& shape) {
    Box box;
    for_each_vertex(shape, [&](Point vertex) { box.add(vertex); });
    return box;
  }

  void add(Point point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  Box joined(Box other) const {
    other.add(low);
    other.add(high);
    return other;
  }

  bool contains(Point point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
  Point centre() const { return 0.5 * (low + high); }
  Point sides() const { return high - low; }
  double longer_side() const { return std::max(sides().x, sides().y); }
  /// The largest absolute coordinate.
  double magnitude() const { return std::max({-low.x, -low.y, high.x, high.y}); }
};

/// Lengths under this share of the largest coordinate are lost in rounding: 64 units of the last
/// place, where one distance takes about ten operations.
inline constexpr double relative_resolution = 0x1p-46;

}  // namespace contourmatch::detail
