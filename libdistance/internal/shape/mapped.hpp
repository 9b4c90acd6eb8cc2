#pragma once

#include <algorithm>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// The shape with each vertex where `map` puts it.
template <typename Map>
Shape mapped(Shape shape, const Map& map) {
  const auto move = [&](Path& path) { std::ranges::transform(path, path.begin(), map); };
  for (Polygon& polygon : shape.polygons) {
    std::ranges::for_each(polygon.rings, move);
  }
  std::ranges::for_each(shape.chains, move);
  move(shape.points);
  return shape;
}

}  // namespace contourmatch::detail
