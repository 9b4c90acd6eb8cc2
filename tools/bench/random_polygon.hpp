#pragma once

#include <cstddef>
#include <random>

#include "contourmatch/convex_polygon.hpp"

namespace contourmatch::tools::bench {

using Random = std::mt19937_64;

/// n uniform points of the unit square from (0, 0) to (1, 1), given that they are in convex
/// position, then moved by `pose`. The polygon has exactly n vertices.
ConvexPolygon random_polygon(std::size_t n, Random& random, const Pose& pose = {});

/// n points of an ellipse round the origin, each at a random place in its own share of the turn.
/// Unlike those above, a million of these stay in convex position when they are rounded.
ConvexPolygon random_ellipse(std::size_t n, Point radii, Random& random);

}  // namespace contourmatch::tools::bench
