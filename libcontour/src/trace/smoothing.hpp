// From points a pixel apart, with noise or stairs in them, to the vertices of a ring.
#pragma once

#include <cstdint>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// The place of a crack in its Boundary.
using CrackIndex = std::uint32_t;

struct EdgePoint {
  Point position;
  bool pinned = false;   ///< A corner, or a point on the picture's border: it stays as it is.
  CrackIndex crack = 0;  ///< The crack from which it was located.
};

/// A boundary at sub-pixel precision. It may cross itself.
struct LocatedRing {
  Path vertices;
  std::vector<CrackIndex> cracks;  ///< One for each vertex. They go once round the boundary.
};

/// Evens out errors of up to `noise` pixels without shrinking curves or rounding corners.
std::vector<EdgePoint> smoothed(std::vector<EdgePoint> points, double noise);

/// Drops every other point where the ring is nearly straight.
LocatedRing thinned(const std::vector<EdgePoint>& points);

}  // namespace contourmatch::detail
