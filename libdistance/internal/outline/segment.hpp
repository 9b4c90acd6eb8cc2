#pragma once

#include <algorithm>
#include <cstdint>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

using SegmentId = std::uint32_t;

struct Nearest {
  Point point;
  double squared_distance;
  SegmentId segment;
  double share;  ///< Exactly 0 or 1 where the nearest point is a vertex.
};

/// An edge of an outline, or a lone point as an edge of no length.
struct Segment {
  Point start;
  Point along;                    ///< From the start to the end.
  double inverse_squared_length;  ///< 0 for a lone point.
  SegmentId previous;             ///< The segment's own number at the start of a chain.
  SegmentId next;                 ///< The segment's own number at the end of a chain.

  /// Where the point nearest to `point` lies: 0 at the start, 1 at the end.
  double share_at(Point point) const {
    return std::clamp(dot(point - start, along) * inverse_squared_length, 0.0, 1.0);
  }
  /// The zero vector for a lone point.
  Point unit_tangent() const { return std::sqrt(inverse_squared_length) * along; }
  double squared_distance(Point point) const {
    return squared_norm(point - start - share_at(point) * along);
  }
};

/// 0 for a vector so short that the inverse would overflow: it then counts as a point.
inline double inverse_squared_length(Point along) {
  constexpr double least_square = 1e-305;
  const double square = squared_norm(along);
  return square > least_square ? 1 / square : 0;
}

/// The segments from `first` up to, but not including, `end`.
struct Run {
  SegmentId first = 0;
  SegmentId end = 0;

  SegmentId size() const { return end - first; }
};

}  // namespace contourmatch::detail
