// The exact distance from every point of an edge to a whole outline, as the pieces of an envelope.
// The index finds the few segments that can be nearest anywhere on a span of the edge; a span that
// sees too many is halved.
#pragma once

#include <vector>

#include "outline/envelope.hpp"

namespace contourmatch::detail {

/// A point of an edge, and a near point of the other outline.
struct Station {
  double t;
  Point point;
  Nearest nearest;

  double distance() const { return std::sqrt(nearest.squared_distance); }
};

/// No point between two stations lies farther from the outline. They need not be exact.
double upper_bound(const OutlineIndex& to, const Station& first, const Station& last);

/// No point between two exact stations lies nearer to the outline.
double lower_bound(const Station& first, const Station& last);

class Profiler {
 public:
  /// Segments that would lower the distance by less than `resolution` may be passed over.
  Profiler(const OutlineIndex& to, double resolution)
      : to_(to), resolution_(resolution), envelope_(to) {}

  /// Calls read(piece) in order, from one exact station to another, leaving out the spans for
  /// which wanted(first, last) is false.
  template <typename Filter, typename Reader>
  void trace(const Edge& edge, const Station& first, const Station& last, Filter&& wanted,
             Reader&& read, int stalls = 0) {
    if (edge.is_point() || !wanted(first, last)) {
      return;
    }
    if (solve(edge, first, last, stalls)) {
      for (const Piece& piece : envelope_.pieces()) {
        read(piece);
      }
      return;
    }
    const double t = (first.t + last.t) / 2;
    const Station middle{t, edge.at(t), to_.nearest(edge.at(t), first.nearest.segment)};
    stalls += tells_nothing(middle, first, last) ? 1 : 0;
    trace(edge, first, middle, wanted, read, stalls);
    trace(edge, middle, last, wanted, read, stalls);
  }

 private:
  /// Leaves the span's pieces in `envelope_`, unless it sees too many segments. Where segments lie
  /// on each other, halving cannot part them: so each halving that stalled allows more.
  bool solve(const Edge& edge, const Station& first, const Station& last, int stalls);
  bool solve_in(const Zone& zone, const Edge& edge, const Station& first, const Station& last,
                int stalls);
  bool tells_nothing(const Station& middle, const Station& first, const Station& last) const;

  const OutlineIndex& to_;
  double resolution_;
  Envelope envelope_;
  std::vector<SegmentId> candidates_;
};

}  // namespace contourmatch::detail
