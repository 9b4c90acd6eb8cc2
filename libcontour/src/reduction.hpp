// Outlines with fewer vertices: the options `hull` and `simplify`.
#pragma once

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// The convex hull of a shape's outer rings, whose coordinates are a picture's pixels.
Path hull_of(const Shape& shape);

/// Those vertices of the ring, at least three, that keep all of it within `tolerance`.
Path simplify_ring(const Path& ring, double tolerance);

}  // namespace contourmatch::detail
