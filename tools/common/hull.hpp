#pragma once

#include "convex/stable_hull.hpp"

namespace contourmatch::tools {

/// The convex hull: a ring, or a chain or a point where it has no area.
inline Shape hull_of(const Shape& shape) {
  Path vertices = detail::stable_hull(shape).vertices();
  if (vertices.size() == 1) {
    return Shape::from_points(std::move(vertices));
  }
  return vertices.size() == 2 ? Shape::from_chain(std::move(vertices))
                              : Shape::from_ring(std::move(vertices));
}

}  // namespace contourmatch::tools
