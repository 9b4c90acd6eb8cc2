#include "shape/rings.hpp"

#include "shape/predicates.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {

double signed_area(const Path& ring) {
  double twice = 0;
  for_each_edge(ring, true, [&](Point start, Point end) {
    twice += cross(start - ring.front(), end - ring.front());
  });
  return twice / 2;
}

bool encloses(const Path& ring, Point point) {
  bool inside = false;
  for_each_edge(ring, true, [&](Point start, Point end) {
    if ((start.y > point.y) != (end.y > point.y)) {
      inside ^= orientation(start, end, point) == (end.y > start.y ? 1 : -1);
    }
  });
  return inside;
}

}  // namespace contourmatch::detail
