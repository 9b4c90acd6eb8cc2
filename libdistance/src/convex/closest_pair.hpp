// The minimum vertex distance between convex polygons. A list of points is "convex" here if it
// holds some of the corners of a convex polygon, in their order.
#pragma once

#include <cstddef>
#include <limits>
#include <span>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail::convex {

/// The closest pair offered so far.
struct ClosestPair {
  double squared = std::numeric_limits<double>::infinity();
  Point first;
  Point second;
  std::size_t steps = 0;  ///< Pairs measured and compared, for tests of the growth.

  void offer(Point a, Point b) {
    ++steps;
    if (squared_norm(a - b) < squared) {
      squared = squared_norm(a - b);
      first = a;
      second = b;
    }
  }

  /// Whether `point` is nearer to `challenger` than to `holder`. Unlike a comparison of two
  /// squares, this errs only within rounding of their bisector, however far the point is from both.
  bool is_nearer(Point point, Point challenger, Point holder) {
    ++steps;
    return dot(challenger - holder, (point - challenger) + (point - holder)) > 0;
  }
};

/// Toussaint's algorithm, in O(n + m), for corners as `convex_hull` gives them. The pair's first
/// point is of `a`.
ClosestPair closest_vertices(const Path& a, const Path& b);

/// The same by trying all pairs.
ClosestPair closest_of_all_pairs(const Path& a, const Path& b);

/// Offers the closest pair of two convex lists, either way round, in O(n + m). Toussaint leaves
/// this to other papers, and calls on it for lists that a line separates.
void offer_closest_by_octants(std::span<const Point> a, std::span<const Point> b,
                              ClosestPair& closest);

}  // namespace contourmatch::detail::convex
