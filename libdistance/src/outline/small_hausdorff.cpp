// Branch and bound along each edge. The distance to one segment is convex there, so the larger of
// its values at the ends of a stretch bounds the distance to the outline all along it. A stretch is
// cut where the segments that are nearest to its ends are equally far, which is where a peak can
// be.
#include "outline/small_hausdorff.hpp"

#include <algorithm>

#include "outline/outline_index.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// The time grows with the product of the counts, and at about this meets the index's.
constexpr std::size_t most_small_edges = 32;

using EdgeValues = std::array<double, most_small_edges>;

// NOLINTBEGIN(*-member-init): only the first `count` entries are ever read.
/// Laid out for loops that the compiler vectorises.
struct SmallOutline {
  explicit SmallOutline(const Shape& shape) {
    for_each_path(shape, [&](const Path& path, bool closed) {
      for_each_edge(path, closed || path.size() == 1, [&](Point start, Point end) {
        const Point along = end - start;
        ends[count] = end;
        x[count] = start.x;
        y[count] = start.y;
        along_x[count] = along.x;
        along_y[count] = along.y;
        gauge[count++] = along == Point{} ? 0 : inverse_squared_length(along);
      });
    });
  }

  Point offset(std::size_t i, Point point) const {
    const Point reach{point.x - x[i], point.y - y[i]};
    const double foot = (reach.x * along_x[i] + reach.y * along_y[i]) * gauge[i];
    const double before_end = foot < 1 ? foot : 1;
    const double share = (before_end + std::abs(before_end)) / 2;
    return {reach.x - share * along_x[i], reach.y - share * along_y[i]};
  }

  std::size_t count = 0;
  EdgeValues x, y, along_x, along_y, gauge;
  std::array<Point, most_small_edges> ends;
};

/// A point, and its squared distance to each edge.
struct MeasuredPoint {
  MeasuredPoint(const SmallOutline& to, Point at) : point(at) {
    for (std::size_t i = 0; i < to.count; ++i) {
      squares[i] = squared_norm(to.offset(i, at));
    }
    for (std::size_t i = 0; i < to.count; ++i) {
      least = std::min(least, squares[i]);
    }
  }

  std::size_t nearest() const { return std::ranges::find(squares, least) - squares.begin(); }

  Point point;
  EdgeValues squares;
  double least = std::numeric_limits<double>::infinity();
};
// NOLINTEND(*-member-init)

class SmallSearch {
 public:
  SmallSearch(const SmallOutline& from, const SmallOutline& to, double resolution)
      : to_(to), resolution_(resolution) {
    std::vector<MeasuredPoint> starts;
    starts.reserve(from.count);
    for (std::size_t i = 0; i < from.count; ++i) {
      starts.emplace_back(to, Point{from.x[i], from.y[i]});
    }
    offer(*std::ranges::max_element(starts, {}, &MeasuredPoint::least));
    for (std::size_t i = 0; i < from.count; ++i) {
      if (const MeasuredPoint& next = starts[i + 1 < from.count ? i + 1 : 0];
          next.point == from.ends[i]) {
        search(starts[i], next);
      } else {
        search(starts[i], offer(MeasuredPoint(to, from.ends[i])));
      }
    }
  }

  bool has_ended() const { return cuts_left_ >= 0; }

  double distance = -1;
  std::array<Point, 2> witness;

 private:
  const MeasuredPoint& offer(const MeasuredPoint& probe) {
    if (probe.least > distance * std::abs(distance)) {
      distance = std::sqrt(probe.least);
      witness = {probe.point, probe.point - to_.offset(probe.nearest(), probe.point)};
    }
    return probe;
  }

  void search(const MeasuredPoint& first, const MeasuredPoint& last) {
    const double bar = (distance + resolution_) * (distance + resolution_);
    bool is_bounded = false;
    for (std::size_t i = 0; i < to_.count; ++i) {
      is_bounded |= std::max(first.squares[i], last.squares[i]) <= bar;
    }
    if (!is_bounded && --cuts_left_ >= 0) {
      const MeasuredPoint middle(to_, equally_far(first, last));
      search(first, offer(middle));
      search(middle, last);
    }
  }

  /// Newton's method, kept within a bracket. The bounds do not rest on its being right.
  Point equally_far(const MeasuredPoint& first, const MeasuredPoint& last) const {
    constexpr int most_steps = 8;
    const Point along = last.point - first.point;
    const std::array edges{first.nearest(), last.nearest()};
    double low = 0;
    double high = 1;
    double share = 0.5;
    for (int step = 0; step < most_steps; ++step) {
      const Point own = to_.offset(edges[0], first.point + share * along);
      const Point other = to_.offset(edges[1], first.point + share * along);
      const double excess = squared_norm(own) - squared_norm(other);
      (excess < 0 ? low : high) = share;
      const double next = share - excess / (2 * dot(own - other, along));
      if (std::abs(next - share) < 1e-9) {  // The next step would be its square.
        return first.point + std::clamp(next, low, high) * along;
      }
      share = next > low && next < high ? next : (low + high) / 2;
    }
    return first.point + share * along;
  }

  const SmallOutline& to_;
  double resolution_;
  int cuts_left_ = 8 * most_small_edges;
};

}  // namespace

std::optional<Distance> small_hausdorff(const Shape& a, const Shape& b, const Box& box) {
  if (std::max(a.vertex_count(), b.vertex_count()) > most_small_edges || !a.points.empty() ||
      !b.points.empty()) {
    return std::nullopt;
  }
  const double resolution = relative_resolution * box.magnitude();
  const SmallOutline first(a);
  const SmallOutline second(b);
  const SmallSearch forth(first, second, resolution);
  const SmallSearch back(second, first, resolution);
  if (!forth.has_ended() || !back.has_ended()) {
    return std::nullopt;
  }
  // What rounding leaves of a distance of 0 is 0, so that a shape lies on itself.
  const auto cleaned = [&](double length) { return length <= resolution ? 0 : length; };
  return Distance{cleaned(std::max(forth.distance, back.distance)), cleaned(forth.distance),
                  cleaned(back.distance),
                  forth.distance >= back.distance ? forth.witness
                                                  : std::array{back.witness[1], back.witness[0]}};
}

}  // namespace contourmatch::detail
