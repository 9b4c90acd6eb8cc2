#pragma once

#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// An outer ring, then its holes.
using SimplePolygon = std::vector<const Path*>;

/// The shape's rings as GIS formats group them. A polygon with several outer rings, such as an
/// island in a hole, becomes several; its rings must not cross.
std::vector<SimplePolygon> simple_polygons(const Shape& shape);

}  // namespace contourmatch::detail
