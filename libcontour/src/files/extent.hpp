#pragma once

#include <algorithm>
#include <cmath>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// The smallest upright rectangle about some points.
struct Extent {
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};

  Extent() = default;
  explicit Extent(const Path& points) {
    for (const Point point : points) {
      add(point);
    }
  }

  void add(Point point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }

  /// How far `inner` keeps from this one's sides: negative if it sticks out.
  double margin_about(const Extent& inner) const {
    return std::min(
        {inner.low.x - low.x, inner.low.y - low.y, high.x - inner.high.x, high.y - inner.high.y});
  }
};

}  // namespace contourmatch::detail
