#include "files/simple_polygons.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "shape/box.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

struct OuterRing {
  const Path* ring;
  std::size_t polygon;
  Box box;
  double area;
};

/// The innermost of the outer rings about the hole. They are sorted by area, so the last one needs
/// no test.
const OuterRing& owner(const Path& hole, const std::vector<OuterRing>& outers) {
  // Rings may touch at vertices, so the middle of an edge stands for the hole.
  const auto edge = std::adjacent_find(hole.begin(), hole.end(), std::not_equal_to<>());
  const Point probe = edge == hole.end() ? hole.front() : 0.5 * (edge[0] + edge[1]);
  const Box box = Box::around(hole);
  return *std::find_if(outers.begin(), outers.end() - 1, [&](const OuterRing& outer) {
    return outer.box.contains(box.low) && outer.box.contains(box.high) &&
           encloses(*outer.ring, probe);
  });
}

void append_simple(const Polygon& polygon, std::vector<SimplePolygon>& result) {
  const std::vector<bool> is_hole = find_holes(polygon);
  std::vector<OuterRing> outers;
  std::vector<const Path*> holes;
  for (std::size_t i = 0; i < polygon.rings.size(); ++i) {
    const Path& ring = polygon.rings[i];
    if (ring.empty()) {
      continue;
    }
    if (is_hole[i]) {
      holes.push_back(&ring);
    } else {
      outers.push_back({&ring, result.size(), Box::around(ring), std::abs(signed_area(ring))});
      result.push_back({&ring});
    }
  }
  std::stable_sort(outers.begin(), outers.end(),
                   [](const OuterRing& a, const OuterRing& b) { return a.area < b.area; });
  for (const Path* hole : holes) {
    // Rings that coincide can each seem to lie inside the other, and leave no outer one.
    if (outers.empty()) {
      result.push_back({hole});
    } else {
      result[owner(*hole, outers).polygon].push_back(hole);
    }
  }
}

}  // namespace

std::vector<SimplePolygon> simple_polygons(const Shape& shape) {
  std::vector<SimplePolygon> result;
  for (const Polygon& polygon : shape.polygons) {
    append_simple(polygon, result);
  }
  return result;
}

}  // namespace contourmatch::detail
