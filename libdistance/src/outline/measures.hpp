// The directed form of each metric.
#pragma once

#include "outline/directed.hpp"
#include "outline/direction.hpp"

namespace contourmatch::detail {

/// The point of the outline of `from` that is farthest from `to`.
Peak farthest_on_outline(const Direction& direction, Window window = {});

/// The farthest point inside the polygons of `from`, or `best` if none is farther. `best` comes
/// from farthest_on_outline; the direction is filled, and its pose moves nothing.
Peak farthest_in_interior(const Direction& direction, Peak best, Window window = {});

/// The point of the outline of `from` that is nearest to `to`.
Peak closest(const Direction& direction, Window window = {});

// These may stop once they are known to exceed `limit`, and then return some value above it.
double sum_of_squares(const Direction& direction, double limit = Window().high);
double mean_square(const Direction& direction, double limit = Window().high);
double mean_distance(const Direction& direction, double limit = Window().high);

/// The least distance within which `share` of the outline lies.
double percentile(const Direction& direction, double share);

/// The share of the outline that lies within `limit`.
double share_within(const Direction& direction, double limit);

inline Peak peak_at(const Station& station, SegmentId segment) {
  return {station.point, station.distance(), station.nearest.point, station.nearest.point, segment};
}

/// Follows the pieces of one edge. The distance is convex on each, so inside the edge it can only
/// peak where two of them meet.
class Joints {
 public:
  Joints(const OutlineIndex& to, SegmentId segment) : to_(to), segment_(segment) {}

  /// Calls found(peak, before, after) if `piece` meets the last one farther away than `floor`.
  template <typename Visitor>
  void read(const Edge& edge, const Piece& piece, double floor, Visitor found) {
    if ((floor < 0 || piece.squared_distance(piece.begin) > floor * floor) &&
        piece.begin < piece.end && piece.begin == last_.end) {
      const Point point = edge.at(piece.begin);
      const Nearest before = to_.project(point, last_.segment);
      const Nearest after = to_.project(point, piece.segment);
      const double distance = std::sqrt(std::min(before.squared_distance, after.squared_distance));
      if (distance > floor) {
        found(Peak{point, distance, before.point, after.point, segment_}, last_, piece);
      }
    }
    if (piece.begin < piece.end) {
      last_ = piece;
    }
  }

 private:
  const OutlineIndex& to_;
  SegmentId segment_;
  Piece last_{.end = -1};
};

}  // namespace contourmatch::detail
