// The closest pair of two convex lists. Each is cut into chains whose edges all point into one
// octant, and any two such chains are either nearly parallel or nearly perpendicular.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "convex/closest_pair.hpp"
#include "shape/predicates.hpp"

namespace contourmatch::detail::convex {
namespace {

constexpr int octant_count = 8;

struct OctantChain {
  std::span<const Point> points;
  int octant;  ///< Its edges point between 45° times this and 45° more.
};

/// For two distinct points. Exact, so that edges along a diagonal do not waver between two octants.
int octant_of(Point start, Point end) {
  int octant = 0;
  for (; end.x <= start.x || end.y < start.y; octant += 2) {
    start = -perpendicular(start);
    end = -perpendicular(end);
  }
  return turn({0, 0}, {1, 1}, start, end) < 0 ? octant : octant + 1;
}

/// At most nine chains, as the edges of a convex list turn once round.
std::vector<OctantChain> octant_chains(std::span<const Point> points) {
  std::vector<OctantChain> chains;
  for (std::size_t first = 0; first < points.size();) {
    std::size_t end = first + 1;
    const int octant = end < points.size() ? octant_of(points[first], points[end]) : 0;
    while (end < points.size() && octant_of(points[end - 1], points[end]) == octant) {
      ++end;
    }
    chains.push_back({points.subspan(first, end - first), octant});
    first = end;
  }
  return chains;
}

/// The squared distance between the chains' bounding boxes, which their ends span.
double squared_gap(std::span<const Point> a, std::span<const Point> b) {
  const auto gap = [&](double Point::*axis) {
    const auto [a_low, a_high] = std::minmax(a.front().*axis, a.back().*axis);
    const auto [b_low, b_high] = std::minmax(b.front().*axis, b.back().*axis);
    return std::max({0.0, a_low - b_high, b_low - a_high});
  };
  return squared_norm(Point{gap(&Point::x), gap(&Point::y)});
}

/// Where no edge of one chain makes an obtuse angle with one of the other, the squared distances
/// form a Monge matrix, and SMAWK (Aggarwal, Klawe, Moran, Shor and Wilber) finds every row's
/// least.
class MongeSearch {
 public:
  MongeSearch(std::span<const Point> rows, ClosestPair& closest)
      : rows_(rows), closest_(closest), nearest_(rows.size()) {}

  /// Solves the rows `spacing` - 1, 2 `spacing` - 1 and so on.
  void solve(const Path& columns, std::size_t spacing) {
    if (spacing > rows_.size()) {
      return;
    }
    const Path kept = reduce(columns, spacing);
    solve(kept, 2 * spacing);
    // The nearest column of each remaining row lies between those of its two neighbours.
    std::size_t column = 0;
    for (std::size_t row = spacing - 1; row < rows_.size(); row += 2 * spacing) {
      const Point last = row + spacing < rows_.size() ? nearest_[row + spacing] : kept.back();
      nearest_[row] = kept[column];
      while (kept[column] != last) {
        if (closest_.is_nearer(rows_[row], kept[++column], nearest_[row])) {
          nearest_[row] = kept[column];
        }
      }
      closest_.offer(rows_[row], nearest_[row]);
    }
  }

 private:
  /// No more columns than rows, among them every row's nearest.
  Path reduce(const Path& columns, std::size_t spacing) {
    Path kept;
    for (const Point column : columns) {
      while (!kept.empty() &&
             closest_.is_nearer(rows_[kept.size() * spacing - 1], column, kept.back())) {
        kept.pop_back();
      }
      if (kept.size() < rows_.size() / spacing) {
        kept.push_back(column);
      }
    }
    return kept;
  }

  std::span<const Point> rows_;
  ClosestPair& closest_;
  Path nearest_;
};

/// Offers each point with the two vertices of the chain that flank it along the chain's mean
/// direction. Those include its nearest vertex, if that lies within 45° of this direction from it.
void offer_flanks(const OctantChain& chain, std::span<const Point> points, ClosestPair& closest) {
  const double angle = (chain.octant + 0.5) * (2 * std::numbers::pi / octant_count);
  const Point direction{std::cos(angle), std::sin(angle)};
  const std::size_t last = chain.points.size() - 1;
  std::size_t i = 0;
  for (const Point point : points) {
    for (; i < last && dot(point - chain.points[i + 1], direction) > 0; ++i) {
      ++closest.steps;
    }
    for (; i > 0 && dot(point - chain.points[i], direction) < 0; --i) {
      ++closest.steps;
    }
    closest.offer(chain.points[i], point);
    closest.offer(chain.points[std::min(i + 1, last)], point);
  }
}

void offer_closest(const OctantChain& a, const OctantChain& b, ClosestPair& closest) {
  const int apart = std::abs(a.octant - b.octant);
  const int eighths = std::min(apart, octant_count - apart);
  if (eighths == 2) {
    // The closest pair lies within 45° of one of the two perpendicular mean directions.
    offer_flanks(a, b.points, closest);
    offer_flanks(b, a.points, closest);
    return;
  }
  Path columns(b.points.begin(), b.points.end());
  if (eighths > 2) {
    std::reverse(columns.begin(), columns.end());
  }
  MongeSearch(a.points, closest).solve(columns, 1);
}

}  // namespace

void offer_closest_by_octants(std::span<const Point> a, std::span<const Point> b,
                              ClosestPair& closest) {
  const std::vector<OctantChain> chains_of_b = octant_chains(b);
  for (const OctantChain& of_a : octant_chains(a)) {
    for (const OctantChain& of_b : chains_of_b) {
      if (squared_gap(of_a.points, of_b.points) < closest.squared) {
        offer_closest(of_a, of_b, closest);
      }
    }
  }
}

}  // namespace contourmatch::detail::convex
