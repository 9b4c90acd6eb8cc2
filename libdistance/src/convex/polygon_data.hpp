// What a ConvexPolygon prepares once, in O(n), for all the distances measured on it.
#pragma once

#include <cstddef>
#include <vector>

#include "contourmatch/convex_polygon.hpp"
#include "convex/cells.hpp"
#include "support/internals.hpp"

namespace contourmatch::detail::convex {

/// The most vertices that a vector kernel reads or writes at once: an AVX-512 register.
inline constexpr std::size_t widest_vector = 8;

/// An edge as brute force wants it, with no division left to do.
struct Edge {
  Point start;
  Point step;
  Point gauge;  ///< dot(point - start, gauge) runs from 0 to 1 along the edge.
};

std::vector<Edge> edges_of(const Path& corners);

struct Tables {
  /// Up to this many edges are kept. For more, brute force lists them in under 2% of its time.
  static constexpr std::size_t most_kept_edges = 64;

  /// For the corners that `convex_hull` gives.
  explicit Tables(Path corners);

  Path vertices;
  std::vector<double> x;  ///< The vertices again, then `widest_vector` copies of the last.
  std::vector<double> y;
  Cells cells;
  std::vector<Edge> edges;
  Point low;  ///< The corners of the bounding box.
  Point high;
};

}  // namespace contourmatch::detail::convex

struct contourmatch::ConvexPolygon::Data : detail::convex::Tables {
  using Tables::Tables;
};
