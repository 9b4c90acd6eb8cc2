// The side of a line on which a point lies, without rounding error.
#pragma once

#include <cmath>
#include <limits>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

/// The sign of cross(b - a, d - c), in exact arithmetic. It is right for all valid points, unless
/// a coordinate other than 0 is under 1e-290 times the largest of the eight.
int exact_turn(Point a, Point b, Point c, Point d);

/// A cross product of two differences, in doubles, with a bound on its rounding error.
struct RoundedCross {
  /// Shewchuk (1997) proves 3 units of roundoff and a little more; this is 4.
  static constexpr double relative_error = 2 * std::numeric_limits<double>::epsilon();
  /// Covers products that underflow.
  static constexpr double absolute_error = std::numeric_limits<double>::min();

  RoundedCross(Point u, Point v)
      : value(u.x * v.y - u.y * v.x),
        error(relative_error * (std::abs(u.x * v.y) + std::abs(u.y * v.x)) + absolute_error) {}

  double value;
  double error;
};

/// 1 if the direction from c to d turns from that from a to b as +x turns toward +y, -1 if it turns
/// the other way, 0 if they are parallel. Exact.
[[gnu::always_inline]] inline int turn(Point a, Point b, Point c, Point d) {
  const RoundedCross rounded(b - a, d - c);
  if (std::abs(rounded.value) > rounded.error) [[likely]] {
    return rounded.value > 0 ? 1 : -1;
  }
  return exact_turn(a, b, c, d);
}

/// 1 if a, b, c turn as +x turns toward +y, -1 if they turn the other way, 0 if collinear. Exact.
[[gnu::always_inline]] inline int orientation(Point a, Point b, Point c) {
  return turn(a, b, a, c);
}

/// By x, then by y: an order in which the points of any line follow one another along it.
inline bool precedes(Point a, Point b) {
  return a.x < b.x || (a.x == b.x && a.y < b.y);
}

}  // namespace contourmatch::detail
