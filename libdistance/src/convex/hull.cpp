// Andrew's monotone chain, after a filter that leaves little of an outline to be sorted.
#include "convex/hull.hpp"

#include <algorithm>
#include <cstddef>

#include "shape/predicates.hpp"

namespace contourmatch::detail {
namespace {

/// The points that may lie right of the line from `first` to `last`, in their order round the list
/// from `first`. Here and below a point is kept by arithmetic, as noise makes a branch a coin toss.
Path right_of(std::span<const Point> points, std::size_t first, Point last) {
  const Point origin = points[first];
  Path side(points.size());
  std::size_t kept = 0;
  for (const auto stretch : {points.subspan(first + 1), points.first(first)}) {
    for (const Point point : stretch) {
      const RoundedCross offset(last - origin, point - origin);
      side[kept] = point;
      kept += static_cast<std::size_t>(offset.value <= offset.error);
    }
  }
  side.resize(kept);
  return side;
}

/// Drops each point that lies surely above the chord of its two neighbours in the list. No such
/// point is on the lower hull, whatever the order of the list.
void drop_dents(Path& points) {
  Point before = points.front();
  std::size_t kept = 1;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Point point = points[i];
    const Point back = before - point;
    const Point ahead = points[i + 1] - point;
    const RoundedCross bend(back, ahead);
    const bool between = back.x * ahead.x < 0;
    const bool above = std::copysign(1.0, ahead.x) * bend.value > bend.error;
    points[kept] = point;
    kept += 1 - (static_cast<std::size_t>(between) & static_cast<std::size_t>(above));
    before = point;
  }
  points[kept] = points.back();
  points.resize(kept + 1);
}

/// A natural merge sort: O(n log r) for r rising or falling runs, of which an outline has few.
void sort_runs(Path& points) {
  const auto rising = [](Point a, Point b) { return precedes(a, b); };
  const auto falling = [](Point a, Point b) { return precedes(b, a); };
  std::vector<std::ptrdiff_t> bounds{0};
  for (auto start = points.begin(); start != points.end(); start = points.begin() + bounds.back()) {
    const auto rise_end = std::is_sorted_until(start, points.end(), rising);
    const auto fall_end = std::is_sorted_until(start, points.end(), falling);
    if (fall_end > rise_end) {
      std::reverse(start, fall_end);
    }
    bounds.push_back(std::max(rise_end, fall_end) - points.begin());
  }
  const std::size_t runs = bounds.size() - 1;
  Path merged(runs > 1 ? points.size() : 0);
  for (std::size_t width = 1; width < runs; width *= 2) {
    const auto at = [&](std::size_t run) { return points.begin() + bounds[std::min(run, runs)]; };
    for (std::size_t run = 0; run < runs; run += 2 * width) {
      std::merge(at(run), at(run + width), at(run + width), at(run + 2 * width),
                 merged.begin() + bounds[run], rising);
    }
    points.swap(merged);
  }
}

/// Sorts the candidates for a lower hull, less many that cannot be on it.
void thin_and_sort(Path& points) {
  // Passes go on while each drops a fixed share, so that together they take linear time.
  constexpr std::size_t least_share = 8;
  for (std::size_t count = points.size(); count > least_share; count = points.size()) {
    drop_dents(points);
    if (count - points.size() < count / least_share) {
      break;
    }
  }
  sort_runs(points);
}

/// Appends the hull's corners from the extreme point `points[first]` up to, but without, the other
/// extreme `last`. With `flip` -1 the upper hull is found as the lower one after a half turn.
void append_half(std::span<const Point> points, std::size_t first, Point last, double flip,
                 Path& hull) {
  Path side = right_of(points, first, last);
  std::erase_if(side, [&](Point point) { return point == last || point == points[first]; });
  for (Point& point : side) {
    point = flip * point;
  }
  thin_and_sort(side);
  side.push_back(flip * last);

  const std::size_t start = hull.size();
  hull.push_back(points[first]);
  for (const Point flipped : side) {
    const Point point = flip * flipped;
    while (hull.size() > start + 1 && orientation(hull.end()[-2], hull.back(), point) <= 0) {
      hull.pop_back();
    }
    hull.push_back(point);
  }
  hull.pop_back();
}

}  // namespace

Path convex_hull(std::span<const Point> points) {
  std::size_t least = 0;
  std::size_t greatest = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (precedes(points[i], points[least])) {
      least = i;
    } else if (precedes(points[greatest], points[i])) {
      greatest = i;
    }
  }
  if (points[least] == points[greatest]) {
    return {points[least]};
  }
  Path hull;
  append_half(points, least, points[greatest], 1, hull);
  append_half(points, greatest, points[least], -1, hull);
  return hull;
}

}  // namespace contourmatch::detail
