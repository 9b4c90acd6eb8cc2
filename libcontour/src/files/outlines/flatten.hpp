// From curves to chords, for WKT, DXF and SVG alike.
#pragma once

#include <functional>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// A smooth curve, as its parameter runs from 0 to 1.
struct Curve {
  std::function<Point(double)> at;
  int spans = 1;  ///< Equal steps of the parameter, each so short that it bends one way or two.
};

/// The points `centre + cos(t) first + sin(t) second`, as t runs from `start` through `sweep`.
Curve elliptic_arc(Point centre, Point first, Point second, double start, double sweep);

/// Visits the points between the curve's ends whose chords stay within `tolerance` of it.
void flatten(const Curve& curve, double tolerance, const std::function<void(Point)>& visit);

}  // namespace contourmatch::detail
