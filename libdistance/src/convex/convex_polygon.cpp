#include "contourmatch/convex_polygon.hpp"

#include <algorithm>

#include "convex/hull.hpp"
#include "convex/polygon_data.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"
#include "shape/validation.hpp"

namespace contourmatch {
namespace {

bool is_one_ring(const Shape& shape) {
  return shape.polygons.size() == 1 && shape.polygons[0].rings.size() == 1 &&
         shape.chains.empty() && shape.points.empty();
}

Path vertices_of(const Shape& shape) {
  Path vertices;
  vertices.reserve(shape.vertex_count());
  detail::for_each_path(shape, [&](const Path& path, bool /*closed*/) {
    vertices.insert(vertices.end(), path.begin(), path.end());
  });
  vertices.insert(vertices.end(), shape.points.begin(), shape.points.end());
  return vertices;
}

}  // namespace

ConvexPolygon::ConvexPolygon(std::span<const Point> points) {
  if (points.empty() || !std::all_of(points.begin(), points.end(), detail::is_valid)) {
    detail::validate(Shape::from_points({points.begin(), points.end()}), "the convex polygon");
  }
  data_ = std::make_shared<const Data>(detail::convex_hull(points));
}

ConvexPolygon::ConvexPolygon(const Shape& shape)
    : ConvexPolygon(is_one_ring(shape) ? ConvexPolygon(shape.polygons[0].rings[0])
                                       : ConvexPolygon(vertices_of(shape))) {}

const Path& ConvexPolygon::vertices() const {
  return data_->vertices;
}

double ConvexPolygon::area() const {
  return std::max(0.0, detail::signed_area(data_->vertices));
}

}  // namespace contourmatch
