#pragma once

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Calls visit(path, closed) for each ring, then for each chain. `shape` may be const or not.
template <typename AnyShape, typename Visitor>
void for_each_path(AnyShape& shape, Visitor visit) {
  for (auto& polygon : shape.polygons) {
    for (auto& ring : polygon.rings) {
      visit(ring, true);
    }
  }
  for (auto& chain : shape.chains) {
    visit(chain, false);
  }
}

/// Calls visit(vertex) for each vertex and each lone point. `shape` may be const or not.
template <typename AnyShape, typename Visitor>
void for_each_vertex(AnyShape& shape, Visitor visit) {
  const auto visit_all = [&](auto& path, bool /*closed*/) {
    for (auto& vertex : path) {
      visit(vertex);
    }
  };
  for_each_path(shape, visit_all);
  visit_all(shape.points, false);
}

/// Calls visit(start, end) for each edge of a path.
template <typename Visitor>
void for_each_edge(const Path& path, bool closed, Visitor visit) {
  for (std::size_t i = 1; i < path.size(); ++i) {
    visit(path[i - 1], path[i]);
  }
  if (closed && !path.empty()) {
    visit(path.back(), path.front());
  }
}

}  // namespace contourmatch::detail
