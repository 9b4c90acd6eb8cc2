// The outlines that filled shapes leave when each is painted over those before it.
#pragma once

#include <string>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

struct Paint {
  /// Shapes of one colour unite. One with none keeps its own outline, as if it were stroked.
  std::string colour;
  bool is_even_odd = false;  ///< Or else it fills by the nonzero rule.
};

struct PaintedShape {
  Paint paint;
  std::vector<Path> rings;
};

/// The rings of each colour's region, but for the page's. A shape that neither meets one of its own
/// colour nor is cut by the page's keeps its vertices.
std::vector<Path> painted_rings(std::vector<PaintedShape> shapes, const std::string& page_colour);

}  // namespace contourmatch::detail
