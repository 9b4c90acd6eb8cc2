#include "convex/stable_hull.hpp"

#include <algorithm>

#include "convex/segment.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {

ConvexPolygon stable_hull(const Shape& shape) {
  // Twice what a rigid motion's rounding can bend an edge, as a share of the largest coordinate.
  constexpr double rounding = 0x1p-49;
  // Of the size: far from the origin, a shape still keeps the accuracy that the metrics promise.
  constexpr double negligible = 1e-10;

  const ConvexPolygon exact(shape);
  const Path& vertices = exact.vertices();
  const Box box = Box::around(vertices);
  const double flat = std::min(rounding * box.magnitude(), negligible * box.longer_side());
  const double plainly_sharp = 8 * rounding * box.magnitude();
  Path corners;
  corners.reserve(vertices.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Point before = corners.empty() ? vertices.back() : corners.back();
    const Point first = corners.empty() ? vertices.front() : corners.front();
    const Point after = i + 1 < vertices.size() ? vertices[i + 1] : first;
    // Nearly every corner stands so far off the chord that no division is needed to see it.
    const Point chord = after - before;
    const bool is_sharp = std::abs(cross(chord, vertices[i] - before)) >
                          plainly_sharp * (std::abs(chord.x) + std::abs(chord.y));
    const Point offset =
        is_sharp ? Point{} : convex::offset_from_segment(before, after, vertices[i]);
    if (is_sharp || std::max(std::abs(offset.x), std::abs(offset.y)) > flat) {
      corners.push_back(vertices[i]);
    }
  }
  return corners.size() < vertices.size() && !corners.empty() ? ConvexPolygon(corners) : exact;
}

Shape hull_of(const Shape& shape) {
  Path vertices = stable_hull(shape).vertices();
  if (vertices.size() == 1) {
    return Shape::from_points(std::move(vertices));
  }
  return vertices.size() == 2 ? Shape::from_chain(std::move(vertices))
                              : Shape::from_ring(std::move(vertices));
}

}  // namespace contourmatch::detail
