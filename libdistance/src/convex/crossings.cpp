#include "convex/crossings.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "convex/monotone_chain.hpp"
#include "shape/predicates.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail::convex {
namespace {

/// The edge of a chain that spans a point in the order of `precedes`, followed as the point moves.
class SpanningEdge {
 public:
  explicit SpanningEdge(const MonotoneChain& chain)
      : chain_(&chain),
        start_(chain[0]),
        end_(chain[std::min<std::size_t>(chain.edge_count(), 1)]) {}

  Point start() const { return start_; }
  Point end() const { return end_; }
  std::size_t number() const { return chain_->edge_number(edge_); }

  /// At a corner, this is the edge that starts there, if there is one.
  void move_to(Point point) {
    while (edge_ + 1 < chain_->edge_count() && !precedes(point, end())) {
      start_ = std::exchange(end_, (*chain_)[++edge_ + 1]);
    }
    while (edge_ > 0 && precedes(point, start())) {
      end_ = std::exchange(start_, (*chain_)[--edge_]);
    }
  }

  void move_to_end(Point point) {
    edge_ = chain_->edge_count() - 1;
    start_ = (*chain_)[edge_];
    end_ = chain_->back();
    move_to(point);
  }

  /// 1 for a point above the edge, -1 below it, 0 on it.
  int side_of(Point point) const { return orientation(start(), end(), point); }

 private:
  const MonotoneChain* chain_;
  Point start_;
  Point end_;
  std::size_t edge_ = 0;
};

/// Whether A's chain is above B's, at a corner of either.
[[gnu::always_inline]] inline bool is_above(const SpanningEdge& a, const SpanningEdge& b,
                                            Point corner) {
  return corner == a.start() || corner == a.end() ? b.side_of(corner) >= 0 : a.side_of(corner) <= 0;
}

/// Appends the crossings of two chains, in their order round A. The chains cross between two
/// consecutive corners of either if A's is above B's at one of them and not at the other.
void add_chain_crossings(const MonotoneChain& a, const MonotoneChain& b,
                         std::vector<Crossing>& found) {
  Point corner = std::max(a.front(), b.front(), precedes);
  const Point last = std::min(a.back(), b.back(), precedes);
  if (!precedes(corner, last)) {
    return;
  }
  const auto known = std::ssize(found);
  SpanningEdge on_a(a);
  SpanningEdge on_b(b);
  on_a.move_to_end(last);
  on_b.move_to_end(last);
  const bool ends_above = is_above(on_a, on_b, last);
  on_a = SpanningEdge(a);
  on_b = SpanningEdge(b);
  on_a.move_to(corner);
  on_b.move_to(corner);
  for (bool above = is_above(on_a, on_b, corner); corner != last;) {
    // A floor lies under a ceiling along one stretch only.
    if (a.upper() != b.upper() && above == a.upper() && above == ends_above) {
      break;
    }
    corner = precedes(on_a.end(), on_b.end()) ? on_a.end() : on_b.end();
    if (is_above(on_a, on_b, corner) != above) {
      above = !above;
      const bool leaves_rightward = above == b.upper();
      found.push_back({on_a.number(), on_b.number(), leaves_rightward != a.upper()});
    }
    on_a.move_to(corner);
    on_b.move_to(corner);
  }
  if (a.upper()) {
    std::reverse(found.begin() + known, found.end());
  }
}

bool is_inside_when_nudged(Point point, const Path& polygon, bool upward) {
  bool inside = true;
  for_each_edge(polygon, true, [&](Point start, Point end) {
    const int least_side = precedes(start, end) == upward ? 0 : 1;
    inside = inside && orientation(start, end, point) >= least_side;
  });
  return inside;
}

}  // namespace

std::vector<Crossing> crossings(const Path& a, const Path& b) {
  // A straight edge enters a convex polygon before it leaves.
  const auto in_order = [](const Crossing& first, const Crossing& second) {
    return std::pair(first.edge_of_a, first.leaves) < std::pair(second.edge_of_a, second.leaves);
  };
  const MonotoneChain floor(b, false);
  const MonotoneChain ceiling(b, true);
  constexpr std::size_t usual_count = 16;
  std::vector<Crossing> found;
  found.reserve(usual_count);
  for (const bool upper : {false, true}) {
    const MonotoneChain chain(a, upper);
    const auto first = std::ssize(found);
    add_chain_crossings(chain, upper ? ceiling : floor, found);
    const auto like = std::ssize(found);
    // A floor and a ceiling cross at most twice, so each of those is put in its place.
    add_chain_crossings(chain, upper ? floor : ceiling, found);
    for (auto other = found.begin() + like; other != found.end(); ++other) {
      std::rotate(std::upper_bound(found.begin() + first, other, *other, in_order), other,
                  other + 1);
    }
  }
  return found;
}

bool is_inside_when_raised(Point point, const Path& polygon) {
  return is_inside_when_nudged(point, polygon, true);
}

bool is_inside_when_lowered(Point point, const Path& polygon) {
  return is_inside_when_nudged(point, polygon, false);
}

std::vector<bool> corners_within(const Path& a, const Path& b) {
  const MonotoneChain lower(b, false);
  const MonotoneChain upper(b, true);
  SpanningEdge floor(lower);
  SpanningEdge ceiling(upper);
  std::vector<bool> within(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (precedes(lower.front(), a[i]) && precedes(a[i], lower.back())) {
      floor.move_to(a[i]);
      ceiling.move_to(a[i]);
      within[i] = floor.side_of(a[i]) >= 0 && ceiling.side_of(a[i]) <= 0;
    } else {
      within[i] = a[i] == lower.front() || a[i] == lower.back();
    }
  }
  return within;
}

}  // namespace contourmatch::detail::convex
