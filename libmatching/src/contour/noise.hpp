// How noisy a shape is, from its own roughness, and the shape without what only its sampling added.
// Every tolerance of matching and finding follows from this one measure.
#pragma once

#include <optional>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

struct Regularised {
  /// Without collinear vertices, and with dense scans averaged down until their edges point along
  /// the curve. Nothing, if that is the shape as it was.
  std::optional<Shape> shape;
  /// About the most that noise has moved a point of that. It is 0 for a drawing.
  double noise = 0;
};

Regularised regularise(const Shape& shape);

}  // namespace contourmatch::detail
