// Long straight edges, by a Hough transform in which each edgel votes near its own direction.
#pragma once

#include "support/picture_data.hpp"

namespace contourmatch::detail {

struct StraightEdge {
  Point normal;                ///< Toward the lighter side.
  double offset = 0;           ///< Of the line from the origin, along `normal`.
  std::vector<double> places;  ///< Of its edgels along the line, in rising order.

  double place_of(Point point) const { return cross(normal, point); }
  /// The count of its edgels between two points.
  double support(Point start, Point end) const;
};

Point meeting_point(const StraightEdge& a, const StraightEdge& b);

/// Up to `count`, the strongest first. The edgels are `pitch` apart.
std::vector<StraightEdge> straight_edges(std::vector<Edgel> edgels, double pitch,
                                         std::size_t count);

}  // namespace contourmatch::detail
