#pragma once

#include <algorithm>
#include <limits>

#include "shape/traversal.hpp"

namespace contourmatch::tools {

/// An upright rectangle. The default holds nothing.
struct Bounds {
  static constexpr double far = std::numeric_limits<double>::max();
  Point low{far, far};
  Point high{-far, -far};

  static Bounds from_corner(Point corner, Point size) { return {corner, corner + size}; }
  static Bounds about(Point centre, Point size) { return from_corner(centre - size / 2, size); }

  Point size() const { return high - low; }
  Point centre() const { return low + size() / 2; }
  double longer_side() const { return std::max(size().x, size().y); }
  bool contains(Point p) const {
    return low.x <= p.x && p.x <= high.x && low.y <= p.y && p.y <= high.y;
  }

  void include(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  void include(const Shape& shape) {
    detail::for_each_vertex(shape, [this](Point vertex) { include(vertex); });
  }
};

inline Bounds bounds_of(const Shape& shape) {
  Bounds bounds;
  bounds.include(shape);
  return bounds;
}

}  // namespace contourmatch::tools
