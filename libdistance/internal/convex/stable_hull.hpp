#pragma once

#include "contourmatch/convex_polygon.hpp"

namespace contourmatch::detail {

/// What the option `hull` measures: the convex hull, less the corners that only rounding made. A
/// point on a slanted edge may round to either side of it, and CMMR would count it or not by
/// chance.
ConvexPolygon stable_hull(const Shape& shape);

/// The same as a shape: a ring, or a chain or a point where it has no area.
Shape hull_of(const Shape& shape);

}  // namespace contourmatch::detail
