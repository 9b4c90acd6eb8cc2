// From points a pixel apart, with noise or stairs in them, to the vertices of a ring.
#pragma once

#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

struct EdgePoint {
  Point position;
  bool pinned = false;  ///< A corner, or a point on the picture's border: it stays as it is.
};

/// Evens out errors of up to `noise` pixels without shrinking curves or rounding corners.
std::vector<EdgePoint> smoothed(std::vector<EdgePoint> points, double noise);

/// Drops every other point where the ring is nearly straight.
Path thinned(const std::vector<EdgePoint>& points);

}  // namespace contourmatch::detail
