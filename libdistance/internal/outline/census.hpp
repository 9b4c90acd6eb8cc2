#pragma once

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Of the region that a shape's polygons fill together.
struct Census {
  std::size_t parts = 0;
  std::size_t holes = 0;
  double area = 0;
};

/// By the rings' nesting if their boxes show that none can overlap, and else by the sweep.
Census census_of(const Shape& shape);

/// A plane sweep, in O(k) for each vertex and crossing, where a vertical line meets k edges.
Census census_by_sweep(const Shape& shape);

}  // namespace contourmatch::detail
