// How the boundaries of two convex polygons meet, in O(n + m) and with exact predicates: sweeps
// that merge their lower and upper chains. All polygons here are corners as `convex_hull` gives
// them.
#pragma once

#include <cstddef>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail::convex {

/// An edge has the number of the corner where it starts.
struct Crossing {
  std::size_t edge_of_a;
  std::size_t edge_of_b;
  bool leaves;  ///< Whether A's boundary passes out of B here, and so B's into A.
};

/// The crossings in their order round A, with A raised by an infinitesimal. That turns every touch
/// and every shared edge into two proper crossings or none, so that between polygons with an
/// interior, leaving and entering alternate.
std::vector<Crossing> crossings(const Path& a, const Path& b);

/// Whether the point, raised likewise, is inside the polygon. O(m).
bool is_inside_when_raised(Point point, const Path& polygon);
bool is_inside_when_lowered(Point point, const Path& polygon);

/// For each corner of `a`, whether it lies inside `b` or on its boundary.
std::vector<bool> corners_within(const Path& a, const Path& b);

}  // namespace contourmatch::detail::convex
