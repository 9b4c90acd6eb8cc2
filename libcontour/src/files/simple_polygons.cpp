#include "files/simple_polygons.hpp"

#include <algorithm>

#include "outline/nesting.hpp"

namespace contourmatch::detail {
namespace {

void append_simple(const Polygon& polygon, std::vector<SimplePolygon>& result) {
  const std::vector<Path>& rings = polygon.rings;
  const std::vector<RingNesting> nesting = nest_rings(polygon);
  // Rings that cross or coincide may have no outer ring for a parent, or each other. Those stay
  // with the polygon's first outer ring, where they still fill even-odd.
  const std::size_t first = result.size();
  std::vector<std::size_t> places(rings.size(), first);
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if (!rings[i].empty() && !nesting[i].is_hole) {
      places[i] = result.size();
      result.push_back({&rings[i]});
    }
  }
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if (const auto [is_hole, parent] = nesting[i]; is_hole && parent) {
      result.resize(std::max(result.size(), first + 1));
      result[places[*parent]].push_back(&rings[i]);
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
