#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "shape/traversal.hpp"

namespace contourmatch::detail {

/// An axis-aligned box, at first empty.
struct Box {
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};

  static Box from_corner(Point corner, Point size) { return {corner, corner + size}; }
  static Box about(Point centre, Point size) { return from_corner(centre - size / 2, size); }
  static Box around(const Shape& shape) {
    Box box = around(shape.points);
    for_each_path(shape,
                  [&](const Path& path, bool /*closed*/) { box = box.joined(around(path)); });
    return box;
  }
  static Box around(std::span<const Point> points) {
    Box box;
    for (const Point point : points) {
      box.add(point);
    }
    return box;
  }

  Box joined(Box other) const {
    return {{std::min(low.x, other.low.x), std::min(low.y, other.low.y)},
            {std::max(high.x, other.high.x), std::max(high.y, other.high.y)}};
  }
  Box shifted(Point shift) const { return {low + shift, high + shift}; }
  void add(Point point) { *this = joined({point, point}); }

  bool contains(Point point) const {
    return point.x >= low.x && point.x <= high.x && point.y >= low.y && point.y <= high.y;
  }
  Point centre() const { return 0.5 * (low + high); }
  Point size() const { return high - low; }
  double longer_side() const { return std::max(size().x, size().y); }
  /// The largest absolute coordinate.
  double magnitude() const { return std::max({-low.x, -low.y, high.x, high.y}); }
};

/// Lengths under this share of the largest coordinate are lost in rounding: 64 units of the last
/// place, where one distance takes about ten operations.
inline constexpr double relative_resolution = 0x1p-46;

}  // namespace contourmatch::detail
