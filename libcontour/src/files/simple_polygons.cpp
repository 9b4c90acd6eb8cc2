#include "files/simple_polygons.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

/// Rings may touch at vertices, so the middle of an edge stands for a ring.
Point probe(const Path& ring) {
  const auto edge = std::adjacent_find(ring.begin(), ring.end(), std::not_equal_to<>());
  return edge == ring.end() ? ring.front() : 0.5 * (edge[0] + edge[1]);
}

/// The polygon with the smallest outer ring about the hole.
SimplePolygon& owner(const Path& hole, std::span<SimplePolygon> polygons) {
  SimplePolygon* best = &polygons.front();
  if (polygons.size() == 1) {
    return *best;
  }
  const Point inside = probe(hole);
  const double hole_area = std::abs(signed_area(hole));
  double least_area = HUGE_VAL;
  for (SimplePolygon& polygon : polygons) {
    const Path& outer = *polygon.front();
    const double area = encloses(outer, inside) ? std::abs(signed_area(outer)) : HUGE_VAL;
    if (area >= hole_area && area < least_area) {
      least_area = area;
      best = &polygon;
    }
  }
  return *best;
}

}  // namespace

std::vector<SimplePolygon> simple_polygons(const Shape& shape) {
  std::vector<SimplePolygon> result;
  for (const Polygon& polygon : shape.polygons) {
    const std::vector<bool> is_hole = find_holes(polygon);
    const std::size_t first = result.size();
    std::vector<const Path*> holes;
    for (std::size_t i = 0; i < polygon.rings.size(); ++i) {
      if (polygon.rings[i].empty()) {
        continue;
      }
      if (is_hole[i]) {
        holes.push_back(&polygon.rings[i]);
      } else {
        result.push_back({&polygon.rings[i]});
      }
    }
    for (const Path* hole : holes) {
      // Rings that coincide can each seem to lie inside the other, and leave no outer one.
      if (result.size() == first) {
        result.push_back({hole});
      } else {
        owner(*hole, std::span(result).subspan(first)).push_back(hole);
      }
    }
  }
  return result;
}

}  // namespace contourmatch::detail
