// The circles that touch three sites: the vertices of a Voronoi diagram of points and segments.
#pragma once

#include <array>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

/// A point, or one side of a line: p then lies dot(vector, p) - offset away from it.
struct Site {
  Point vector;  ///< The point, or the line's unit normal.
  double offset;
  bool is_line;
};

struct Circle {
  Point centre;
  double radius;
};

/// Lines must come before points. A circle that does not exist is NaN, has a negative radius, or
/// misses a site, so the caller measures each centre anew.
std::array<Circle, 2> circles_touching(const Site& a, const Site& b, const Site& c);

}  // namespace contourmatch::detail
