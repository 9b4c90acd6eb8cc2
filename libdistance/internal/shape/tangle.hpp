#pragma once

#include <algorithm>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Whether the path crosses itself all the time, as points in no order do. It takes constant time.
inline bool is_tangled(const Path& path) {
  constexpr std::size_t most_edges = 32;
  const std::size_t edges = std::min(path.size() - (path.empty() ? 0 : 1), most_edges);
  const auto straddles = [&](std::size_t i, std::size_t j) {
    const Point along = path[i + 1] - path[i];
    return cross(along, path[j] - path[i]) * cross(along, path[j + 1] - path[i]) < 0;
  };
  std::size_t crossings = 0;
  double length = 0;
  for (std::size_t i = 0; i < edges; ++i) {
    length += norm(path[i + 1] - path[i]);
    for (std::size_t j = i + 2; j < edges; ++j) {
      crossings += straddles(i, j) && straddles(j, i) ? 1 : 0;
    }
  }
  // A quarter of all pairs of random edges cross. So they do where a pen rested, but in a small
  // spot.
  return edges > 8 && crossings > edges * edges / 24 &&
         length > static_cast<double>(edges) * norm(path[path.size() / 2] - path[0]) / 8;
}

}  // namespace contourmatch::detail
