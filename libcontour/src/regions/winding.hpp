#pragma once

#include "shape/traversal.hpp"

namespace contourmatch::detail {

/// How often the ring runs round a point that is well off it.
inline int winding_number(const Path& ring, Point point) {
  int turns = 0;
  for_each_edge(ring, true, [&](Point start, Point end) {
    const bool rises = end.y > point.y;
    if (rises != (start.y > point.y) && rises == (cross(end - start, point - start) > 0)) {
      turns += rises ? 1 : -1;
    }
  });
  return turns;
}

}  // namespace contourmatch::detail
