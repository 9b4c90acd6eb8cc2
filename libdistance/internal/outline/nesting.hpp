// How the rings of one polygon lie in one another. They may touch, but must not cross.
#pragma once

#include <optional>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

struct RingNesting {
  bool is_hole = false;               ///< It lies inside an odd number of the others.
  std::optional<std::size_t> parent;  ///< The smallest of those.
};

/// One for each ring. O(n log n) on rows, grids and nests of rings, and O(n √n) at worst.
std::vector<RingNesting> nest_rings(const Polygon& polygon);

/// The same, by testing each ring against each. It is the quicker for a few.
std::vector<RingNesting> nest_rings_by_pairs(const Polygon& polygon);

}  // namespace contourmatch::detail
