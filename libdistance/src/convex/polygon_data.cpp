#include "convex/polygon_data.hpp"

#include <algorithm>
#include <utility>

#include "convex/segment.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail::convex {

std::vector<Edge> edges_of(const Path& corners) {
  std::vector<Edge> edges;
  edges.reserve(corners.size());
  for_each_edge(corners, true, [&](Point start, Point end) {
    const Point step = end - start;
    edges.push_back({start, step, step / std::max(squared_norm(step), least_squared_length)});
  });
  return edges;
}

Tables::Tables(Path corners)
    : vertices(std::move(corners)),
      x(vertices.size() + widest_vector, vertices.back().x),
      y(vertices.size() + widest_vector, vertices.back().y),
      cells(vertices),
      low(vertices.front()),
      high(vertices.front()) {
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    x[i] = vertices[i].x;
    y[i] = vertices[i].y;
    low = {std::min(low.x, x[i]), std::min(low.y, y[i])};
    high = {std::max(high.x, x[i]), std::max(high.y, y[i])};
  }
  if (vertices.size() <= most_kept_edges) {
    edges = edges_of(vertices);
  }
}

}  // namespace contourmatch::detail::convex
