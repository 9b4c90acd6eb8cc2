// The nearest-point index that every distance on general outlines, and every refinement, uses.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

using SegmentId = std::uint32_t;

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
};

struct Nearest {
  Point point;
  double squared_distance;
  SegmentId segment;
  double share;  ///< Exactly 0 or 1 where the nearest point is a vertex.
};

class OutlineIndex {
 public:
  /// The shape must be valid. Repeated points are dropped.
  explicit OutlineIndex(const Shape& shape);

  /// The segments of one ring or chain follow each other, in its direction.
  std::span<const Segment> segments() const;
  double length() const;

  /// Exact for any `hint`, and the quicker the nearer that segment is to the answer.
  Nearest nearest(Point point, SegmentId hint = 0) const;
  /// Walks along the outline from `hint` while it gets nearer: an upper bound, in a few
  /// nanoseconds, that is exact when the walk starts in the right valley.
  Nearest descend(Point point, SegmentId hint) const;
  /// Whether `point` lies in one of the polygons, or on its boundary.
  bool contains(Point point) const;
};

}  // namespace contourmatch::detail
