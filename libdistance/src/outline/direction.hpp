// What all directed measures share: the two outlines, and a sweep along one of them in chunks that
// are fixed by its size alone, so that no result depends on the number of threads.
#pragma once

#include <limits>
#include <type_traits>
#include <vector>

#include "outline/point_location.hpp"
#include "outline/profile.hpp"
#include "support/parallel.hpp"

namespace contourmatch::detail {

/// For a caller that only compares a result with a threshold. A true value inside the window comes
/// back as it is; for any other, some value on the same side of the window may.
struct Window {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
};

/// From the points of one outline, moved by a pose, to another.
struct Direction {
  const OutlineIndex& from;
  Pose pose;
  const OutlineIndex& to;
  bool filled = false;  ///< The distance is 0 inside `to`.
  int threads = 1;
  double scale = pose.scale();

  /// Lengths under this are lost in rounding.
  double resolution() const {
    const double reach = scale * from.box().longer_side();
    const Point centre = pose * from.box().centre();
    return relative_resolution *
           std::max({to.box().magnitude(), std::abs(centre.x) + reach, std::abs(centre.y) + reach});
  }

  double length() const { return scale * from.length(); }
  /// A short edge's moved ends have lost digits that its own length still has.
  double length(SegmentId id) const { return scale * norm(from.segments()[id].along); }
  /// An outline without length is weighed by its vertices.
  bool has_length() const { return from.length() > 0; }

  /// Returns measure(run) for each chunk of the segments of `from`, in order.
  template <typename Measure>
  auto for_each_chunk(Measure measure) const {
    constexpr std::size_t chunk_size = 4096;  // About 0.3 ms of work.
    const std::size_t count = from.segments().size();
    std::vector<std::invoke_result_t<Measure, Run>> results((count + chunk_size - 1) / chunk_size);
    parallel_for(results.size(), threads, [&](std::size_t chunk) {
      const std::size_t first = chunk * chunk_size;
      const std::size_t end = std::min(count, first + chunk_size);
      results[chunk] = measure(Run{static_cast<SegmentId>(first), static_cast<SegmentId>(end)});
    });
    return results;
  }

  /// Calls visit(id, first, last) with the stations at both ends of each segment, until it returns
  /// false. locate(point, hint) finds their nearest points; `visit` may improve on those.
  template <typename Locator, typename Visitor>
  bool sweep(Run run, SegmentId hint, Locator locate, Visitor visit) const {
    const std::span<const Segment> segments = from.segments();
    Station last{.nearest = {.segment = hint}};
    for (SegmentId id = run.first; id < run.end; ++id) {
      Station first{0, last.point, last.nearest};
      if (id == run.first || segments[id - 1].next != id) {
        first.point = pose * segments[id].start;
        first.nearest = to.nearest(first.point, last.nearest.segment);
      }
      last.t = 1;
      last.point = pose * from.end_of(id);
      last.nearest =
          last.point == first.point ? first.nearest : locate(last.point, first.nearest.segment);
      if (!visit(id, first, last)) {
        return false;
      }
    }
    return true;
  }

  /// With exact stations.
  template <typename Visitor>
  bool sweep(Run run, SegmentId hint, Visitor visit) const {
    const auto exactly = [this](Point point, SegmentId near) { return to.nearest(point, near); };
    return sweep(run, hint, exactly, visit);
  }

  /// Whether a segment's last vertex is the first of none.
  bool ends_chain(SegmentId id) const {
    const Segment& segment = from.segments()[id];
    return segment.next == id && segment.along != Point{};
  }
};

/// Tells which points of a sweep lie inside a filled outline. A station's disc is empty, and a
/// point in it, or a station whose disc overlaps it, lies on the same side. Any other point is
/// located by exact predicates. A piece's distance is never relied on, so no rounding can spread.
class Cover {
 public:
  explicit Cover(const Direction& direction)
      : is_possible_(direction.filled && direction.to.has_rings()),
        locator_(direction.to),
        margin_(4 * direction.resolution()) {}

  bool possible() const { return is_possible_; }

  bool covers(Point point) { return is_possible_ && locate({point, 0}); }
  /// The station must be exact.
  bool covers(const Station& station) { return is_possible_ && locate(disc_of(station)); }
  /// True only if the whole span between two stations lies inside.
  bool covers(const Station& first, const Station& last) {
    return is_possible_ && overlap(disc_of(first), disc_of(last)) && covers(first);
  }

 private:
  /// No segment enters it.
  struct Disc {
    Point centre;
    double radius = 0;
  };

  static Disc disc_of(const Station& station) { return {station.point, station.distance()}; }
  bool overlap(Disc a, Disc b) const {
    return norm(b.centre - a.centre) + margin_ < a.radius + b.radius;
  }

  bool locate(Disc disc) {
    const bool is_known = overlap(known_, disc) && known_.radius > 0;
    if (!is_known) {
      is_inside_ = locator_.is_inside(disc.centre);
    }
    if (!is_known || disc.radius > 0) {
      known_ = disc;
    }
    return is_inside_;
  }

  bool is_possible_;
  PointLocator locator_;
  double margin_;
  Disc known_;
  bool is_inside_ = false;
};

/// Calls read(piece) for the pieces of one segment of a sweep. Where the outline is filled,
/// those inside come with a distance of 0.
template <typename Reader>
void read_pieces(Profiler& profiler, Cover& cover, const Station& first, const Station& last,
                 Reader read) {
  const Edge edge(first.point, last.point);
  if (edge.is_point()) {
    // Its ends have been rounded to one place, but the segment still has its weight.
    read(cover.covers(first) ? Piece{0, 1} : Piece{0, 1, first.distance()});
    return;
  }
  const auto read_part = [&](Piece piece, double begin, double end) {
    if (begin < end) {
      piece.begin = begin;
      piece.end = end;
      read(cover.covers(edge.at((begin + end) / 2)) ? Piece{begin, end} : piece);
    }
  };
  const auto uncovered = [&](const Station& from, const Station& to) {
    if (cover.covers(from, to)) {
      read(Piece{from.t, to.t});
      return false;
    }
    return true;
  };
  profiler.trace(edge, first, last, uncovered, [&](const Piece& piece) {
    if (cover.possible()) {
      // The edge can only cross the outline where the distance is least.
      read_part(piece, piece.begin, piece.lowest());
      read_part(piece, piece.lowest(), piece.end);
    } else {
      read(piece);
    }
  });
}

}  // namespace contourmatch::detail
