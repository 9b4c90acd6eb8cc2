// The farthest point inside a region. Atallah, Ribeiro and Lifschitz (1990, section 4) show that,
// off the region's outline, it is a vertex of the other shape's Voronoi diagram. They build the
// diagram. This search quarters the region instead, drops each cell that is too near or can hold no
// local maximum, and solves for the Voronoi vertices in a cell once it sees only a few sites.
#include <algorithm>
#include <numbers>

#include "outline/measures.hpp"
#include "outline/no_peak.hpp"
#include "outline/voronoi_vertex.hpp"

namespace contourmatch::detail {
namespace {

/// The most segments that are looked through for one cell, and the most sites whose triples are
/// tried: 120 triples cost about as much as quartering once more.
constexpr std::size_t segment_limit = 64;
constexpr std::size_t site_limit = 10;

constexpr std::array<Point, 4> corners{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}};

/// A square, with what is known of the whole of it.
struct Cell {
  Point centre;
  SegmentId from_hint = 0;
  SegmentId to_hint = 0;
  bool inside_from = false;
  bool outside_to = false;
};

/// Searches some cells of one size.
class CellSearch {
 public:
  /// `crowding` multiplies the limits above.
  CellSearch(const Direction& direction, double half_side, std::size_t crowding, const Peak& best,
             double floor)
      : from_(direction.from),
        to_(direction.to),
        in_from_(from_),
        in_to_(to_),
        resolution_(direction.resolution()),
        half_side_(half_side),
        reach_(std::numbers::sqrt2 * half_side + resolution_),
        most_sites_(site_limit + crowding),
        segments_(segment_limit * (1 + crowding)),
        floor_(floor),
        best_(best) {}

  const Peak& best() const { return best_; }

  /// Whether the cell's quarters must be searched.
  bool is_open(Cell& cell) {
    const Nearest nearest = to_.nearest(cell.centre, cell.to_hint);
    const double distance = std::sqrt(nearest.squared_distance);
    cell.to_hint = nearest.segment;
    if (distance + reach_ <= bar() + resolution_ || !reaches_uncovered_region(cell, nearest)) {
      return false;
    }
    // Whatever is nearest to a point of the cell enters this disc.
    const Zone zone{cell.centre, distance + 2 * reach_};
    if (distance > reach_) {
      const Point toward = (nearest.point - cell.centre) / distance;
      if (ridge_bound(cell, toward) <= bar() ||
          all_ahead(to_, zone, {toward, reach_}, cell.to_hint)) {
        return false;
      }
    }
    const std::size_t count = to_.gather(zone, cell.to_hint, segments_);
    if (count > segments_.size()) {
      return !lie_side_by_side(to_, zone, segments_);
    }
    const std::span<const SegmentId> near(segments_.data(), count);
    return !run_one_way(to_, near) && !solve(cell, distance, near) &&
           !lie_side_by_side(to_, zone, near);
  }

 private:
  /// The distance to beat.
  double bar() const { return std::max(best_.distance + resolution_, floor_); }

  /// False if no point of the cell is inside `from`, and far enough outside `to`. Also tries the
  /// centre.
  bool reaches_uncovered_region(Cell& cell, const Nearest& nearest) {
    // A cell that an outline misses lies on one side of it, with all of its quarters.
    const double squared_reach = reach_ * reach_;
    const bool is_covered = !cell.outside_to && in_to_.is_inside(cell.centre);
    if (is_covered && reach_ - std::sqrt(nearest.squared_distance) <= bar()) {
      return false;
    }
    cell.outside_to |= nearest.squared_distance > squared_reach;
    if (!cell.inside_from) {
      const Nearest rim = from_.nearest(cell.centre, cell.from_hint);
      cell.from_hint = rim.segment;
      cell.inside_from = rim.squared_distance > squared_reach;
      if (cell.inside_from && !in_from_.is_inside(cell.centre)) {
        return false;
      }
    }
    const Peak centre = peak_at({0, cell.centre, nearest}, cell.from_hint);
    if (centre.distance > best_.distance && !is_covered &&
        (cell.inside_from || in_from_.is_inside(cell.centre))) {
      best_ = centre;
    }
    return true;
  }

  /// The average of the distances to two segments is convex, so it peaks at a corner. With a
  /// segment from each side of a ridge it is nearly as low as the ridge.
  double ridge_bound(const Cell& cell, Point toward) const {
    const Segment& near = to_.segments()[cell.to_hint];
    const Point behind = cell.centre - reach_ * toward;
    const Segment& rival = to_.segments()[to_.nearest(behind, cell.to_hint).segment];
    double bound = 0;
    for (const Point corner : corners) {
      const Point point = cell.centre + half_side_ * corner;
      bound = std::max(bound, std::sqrt(near.squared_distance(point)) +
                                  std::sqrt(rival.squared_distance(point)));
    }
    return bound / 2;
  }

  /// Tries the circle on every three sites, unless there are too many.
  bool solve(const Cell& cell, double distance, std::span<const SegmentId> near) {
    sites_.clear();
    for (const SegmentId id : near) {
      add_sites(id, cell.centre, distance);
      if (sites_.size() > most_sites_) {
        return false;
      }
    }
    std::partition(sites_.begin(), sites_.end(), [](const Site& site) { return site.is_line; });
    for (std::size_t c = 2; c < sites_.size(); ++c) {
      for (std::size_t b = 1; b < c; ++b) {
        for (std::size_t a = 0; a < b; ++a) {
          for (const Circle& circle : circles_touching(sites_[a], sites_[b], sites_[c])) {
            if (circle.radius > bar() && circle.radius <= distance + reach_) {
              offer(cell, cell.centre + circle.centre);
            }
          }
        }
      }
    }
    return true;
  }

  /// Adds the parts of a segment that can be nearest in the cell, as seen from its centre.
  void add_sites(SegmentId id, Point centre, double distance) {
    const Segment& segment = to_.segments()[id];
    const Point tangent = segment.unit_tangent();
    const Point start = segment.start - centre;
    const Point end = to_.end_of(id) - centre;
    const auto add_vertex = [&](Point vertex) {
      if (norm(vertex) <= distance + 2 * reach_) {
        add_site({vertex, 0, false});
      }
    };
    const Point arrival = to_.segments()[segment.previous].unit_tangent();
    if (dot(start, tangent) >= -reach_ &&
        (segment.previous == id || dot(start, arrival) <= reach_)) {
      add_vertex(start);
    }
    if (segment.next == id && dot(end, tangent) <= reach_) {
      add_vertex(end);
    }
    if (tangent == Point{} || dot(start, tangent) > reach_ || dot(end, tangent) < -reach_) {
      return;
    }
    for (const Point normal : {perpendicular(tangent), -perpendicular(tangent)}) {
      if (reach_ - dot(normal, start) >= std::max(best_.distance, distance - reach_)) {
        add_site({normal, dot(normal, start), true});
      }
    }
  }

  void add_site(const Site& site) {
    const double lever = site.is_line ? reach_ : 1;
    const auto is_same = [&](const Site& other) {
      return other.is_line == site.is_line &&
             lever * norm(other.vector - site.vector) + std::abs(other.offset - site.offset) <=
                 resolution_;
    };
    if (std::ranges::none_of(sites_, is_same)) {
      sites_.push_back(site);
    }
  }

  void offer(const Cell& cell, Point point) {
    if (from_.box().contains(point)) {
      const Peak peak = peak_at({0, point, to_.nearest(point, cell.to_hint)}, cell.from_hint);
      if (peak.distance > best_.distance && in_from_.is_inside(point) && !in_to_.is_inside(point)) {
        best_ = peak;
      }
    }
  }

  const OutlineIndex& from_;
  const OutlineIndex& to_;
  PointLocator in_from_;
  PointLocator in_to_;
  double resolution_;
  double half_side_;
  double reach_;  ///< From a cell's centre to its corners.
  std::size_t most_sites_;
  std::vector<SegmentId> segments_;
  std::vector<Site> sites_;
  double floor_;
  Peak best_;
};

/// Of a square round the box. Most cells are dropped once they reach less far than the distance to
/// beat, so one level is made to reach just less. On a perforated plate that is up to four times
/// faster.
double root_half_side(const Box& box, double to_beat) {
  constexpr double reach_share = 0.9;
  const double least = box.longer_side() / 2;
  const double wanted = reach_share * to_beat / std::numbers::sqrt2;
  return wanted > 0 && wanted < least
             ? std::ldexp(wanted,
                          static_cast<int>(std::ceil(std::log2(least) - std::log2(wanted) + 1e-9)))
             : least;
}

struct Batch {
  Peak best;
  std::vector<Cell> quarters;
};

}  // namespace

Peak farthest_in_interior(const Direction& direction, Peak best, Window window) {
  constexpr std::size_t batch_size = 256;  // About 0.2 ms of work.
  const double resolution = direction.resolution();
  std::vector<Cell> cells{{direction.from.box().centre()}};
  double half_side = root_half_side(direction.from.box(), best.distance);
  for (; !cells.empty() && half_side > resolution && best.distance <= window.high; half_side /= 2) {
    // Far more cells than segments means that quartering no longer parts the segments.
    const std::size_t crowding = cells.size() / (batch_size + direction.to.segments().size());
    std::vector<Batch> batches((cells.size() + batch_size - 1) / batch_size);
    parallel_for(batches.size(), direction.threads, [&](std::size_t number) {
      CellSearch search(direction, half_side, crowding, best, window.low);
      const std::size_t first = number * batch_size;
      for (Cell& cell :
           std::span(cells).subspan(first, std::min(batch_size, cells.size() - first))) {
        if (search.is_open(cell)) {
          for (const Point corner : corners) {
            batches[number].quarters.emplace_back(cell).centre += (half_side / 2) * corner;
          }
        }
      }
      batches[number].best = search.best();
    });
    cells.clear();
    for (const Batch& batch : batches) {
      best = batch.best.distance > best.distance ? batch.best : best;
      cells.insert(cells.end(), batch.quarters.begin(), batch.quarters.end());
    }
  }
  return best;
}

}  // namespace contourmatch::detail
