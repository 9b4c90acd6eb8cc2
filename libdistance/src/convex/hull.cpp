// Andrew's monotone chain, after a filter that leaves little of an outline to be sorted.
#include "convex/hull.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "convex/hull_filter.hpp"
#include "shape/predicates.hpp"

namespace contourmatch::detail {
namespace {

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

/// Appends the hull's corners from the extreme point `points[first]` up to, but without, the other
/// extreme `last`: those right of the line between the two.
void append_half(std::span<const Point> points, std::size_t first, Point last, Path& hull) {
  const Point origin = points[first];
  Path side;
  side.reserve(points.size());
  // Listed from `first` round, one side of an outline is sorted already, or nearly so.
  for (const auto stretch : {points.subspan(first + 1), points.first(first)}) {
    for (const Point point : stretch) {
      const RoundedCross offset(last - origin, point - origin);
      if (offset.value <= offset.error && point != origin) {
        side.push_back(point);
      }
    }
  }
  sort_runs(side);
  if (precedes(last, origin)) {
    std::reverse(side.begin(), side.end());
  }

  const std::size_t start = hull.size();
  hull.push_back(origin);
  for (const Point point : side) {
    while (hull.size() > start + 1 && orientation(hull.end()[-2], hull.back(), point) <= 0) {
      hull.pop_back();
    }
    hull.push_back(point);
  }
  hull.pop_back();
}

/// The hull, if the points are its corners in turn: all turn one way, and they go round once.
std::optional<Path> as_listed(std::span<const Point> points) {
  const std::size_t count = points.size();
  const int side = count < 3 ? 0 : orientation(points[count - 1], points[0], points[1]);
  std::size_t least = count;
  Point before = points[count - 1];
  for (std::size_t i = 0; i < count; before = points[i++]) {
    const Point after = points[i + 1 < count ? i + 1 : 0];
    const bool is_least = precedes(points[i], before) && precedes(points[i], after);
    if (side == 0 || orientation(before, points[i], after) != side || (is_least && least < count)) {
      return std::nullopt;
    }
    least = is_least ? i : least;
  }
  Path hull(points.begin() + static_cast<std::ptrdiff_t>(least), points.end());
  hull.insert(hull.end(), points.begin(), points.begin() + static_cast<std::ptrdiff_t>(least));
  if (side < 0) {
    std::reverse(hull.begin() + 1, hull.end());
  }
  return hull;
}

}  // namespace

Path convex_hull(std::span<const Point> points) {
  if (std::optional<Path> hull = as_listed(points)) {
    return std::move(*hull);
  }
  const Path candidates = convex::hull_candidates(points);
  const auto [least, greatest] = std::minmax_element(
      candidates.begin(), candidates.end(), [](Point a, Point b) { return precedes(a, b); });
  if (*least == *greatest) {
    return {*least};
  }
  Path hull;
  hull.reserve(candidates.size());
  append_half(candidates, static_cast<std::size_t>(least - candidates.begin()), *greatest, hull);
  append_half(candidates, static_cast<std::size_t>(greatest - candidates.begin()), *least, hull);
  return hull;
}

}  // namespace contourmatch::detail
