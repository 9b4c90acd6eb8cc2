// Toussaint, "An optimal algorithm for computing the minimum vertex distance between two crossing
// convex polygons". One polygon is cut at its extreme corners into four semi-circle polygons, and
// the other's vertices are sorted by where they lie against each.
#include "convex/closest_pair.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "convex/crossings.hpp"
#include "shape/predicates.hpp"

namespace contourmatch::detail::convex {
namespace {

/// Step 1: the chains between the leftmost, lowest, rightmost and highest points of a convex list.
/// Each turns by a right angle at most, and so lies in the semi-circle over its chord.
std::array<Path, 4> quarters_of(const Path& points) {
  const auto by_x = [](Point a, Point b) { return precedes(a, b); };
  const auto by_y = [](Point a, Point b) { return precedes(perpendicular(b), perpendicular(a)); };
  const auto [left, right] = std::minmax_element(points.begin(), points.end(), by_x);
  const auto [low, high] = std::minmax_element(points.begin(), points.end(), by_y);
  const std::array extremes{left, low, right, high, left};
  std::array<Path, 4> quarters;
  for (std::size_t i = 0; i < quarters.size(); ++i) {
    const bool wraps = extremes[i + 1] < extremes[i];
    quarters[i].assign(extremes[i], wraps ? points.end() : extremes[i + 1] + 1);
    if (wraps) {
      quarters[i].insert(quarters[i].end(), points.begin(), extremes[i + 1] + 1);
    }
  }
  return quarters;
}

/// Theorem 2.1: outside a semi-circle polygon, on its side of the chord, the bisectors of its edges
/// do not cross. The nearest vertex is then found by descent from the last point's.
void offer_by_descent(const Path& quarter, const Path& outside, ClosestPair& closest) {
  std::size_t i = 0;
  for (const Point point : outside) {
    while (i + 1 < quarter.size() && closest.is_nearer(point, quarter[i + 1], quarter[i])) {
      ++i;
    }
    while (i > 0 && closest.is_nearer(point, quarter[i - 1], quarter[i])) {
      --i;
    }
    closest.offer(quarter[i], point);
  }
}

/// The separable case. Only points nearer to the chord than the best pair is apart can improve it.
void offer_across_chord(Path quarter, Path beyond, ClosestPair& closest) {
  const Point origin = quarter.front();
  const Point chord = quarter.back() - origin;
  const double reach = std::sqrt(closest.squared) * std::hypot(chord.x, chord.y);
  const auto is_far = [&](Point point) {
    const RoundedCross offset(chord, point - origin);
    return std::abs(offset.value) - offset.error > reach;
  };
  std::erase_if(quarter, is_far);
  std::erase_if(beyond, is_far);
  offer_closest_by_octants(quarter, beyond, closest);
}

/// Step 2: the other polygon's vertices, by where they lie against one semi-circle polygon.
struct Split {
  Path beyond_chord;
  Path outside;
  Path inside;
};

Split split_by(const Path& quarter, const Path& points, const std::vector<bool>& within) {
  Split split;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (orientation(quarter.front(), quarter.back(), points[i]) >= 0) {
      split.beyond_chord.push_back(points[i]);
    } else {
      (within[i] ? split.inside : split.outside).push_back(points[i]);
    }
  }
  return split;
}

/// Case 2, where `within` marks the points of `b` that lie in `a`. With none, this is case 1.
void offer_by_quarters(const Path& a, const Path& b, const std::vector<bool>& within,
                       ClosestPair& closest) {
  std::array<Path, 4> quarters = quarters_of(a);
  std::array<Path, 4> beyond_chords;
  for (std::size_t i = 0; i < quarters.size(); ++i) {
    const Path& quarter = quarters[i];
    if (quarter.size() == 1 && a.size() > 1) {
      continue;  // A corner that is extreme in two directions also ends a longer quarter.
    }
    Split split = split_by(quarter, b, within);
    offer_by_descent(quarter, split.outside, closest);
    if (!split.inside.empty()) {
      offer_by_quarters(split.inside, quarter, std::vector<bool>(quarter.size()), closest);
    }
    beyond_chords[i] = std::move(split.beyond_chord);
  }
  // These come last, when the descents have found a pair that rules out most of their points.
  for (std::size_t i = 0; i < quarters.size(); ++i) {
    offer_across_chord(std::move(quarters[i]), std::move(beyond_chords[i]), closest);
  }
}

}  // namespace

ClosestPair closest_vertices(const Path& a, const Path& b) {
  ClosestPair closest;
  offer_by_quarters(a, b, corners_within(b, a), closest);
  const auto is_among = [](const Path& corners, Point point) {
    return std::find(corners.begin(), corners.end(), point) != corners.end();
  };
  if (!is_among(a, closest.first) || !is_among(b, closest.second)) {
    std::swap(closest.first, closest.second);  // The subproblems swap the polygons' roles.
  }
  return closest;
}

ClosestPair closest_of_all_pairs(const Path& a, const Path& b) {
  ClosestPair closest;
  for (const Point first : a) {
    for (const Point second : b) {
      closest.offer(first, second);
    }
  }
  return closest;
}

}  // namespace contourmatch::detail::convex
