#include "contourmatch/shape.hpp"

#include <utility>

#include "contourmatch/homography.hpp"
#include "outline/census.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch {

Shape Shape::from_ring(Path ring) {
  Shape shape;
  shape.polygons.emplace_back().rings.push_back(std::move(ring));
  return shape;
}

Shape Shape::from_chain(Path chain) {
  Shape shape;
  shape.chains.push_back(std::move(chain));
  return shape;
}

Shape Shape::from_points(std::vector<Point> points) {
  return {.points = std::move(points)};
}

std::size_t Shape::vertex_count() const {
  std::size_t count = points.size();
  detail::for_each_path(*this, [&](const Path& path, bool /*closed*/) { count += path.size(); });
  return count;
}

double Shape::perimeter() const {
  double length = 0;
  detail::for_each_path(*this, [&](const Path& path, bool closed) {
    detail::for_each_edge(path, closed, [&](Point a, Point b) { length += norm(b - a); });
  });
  return length;
}

double Shape::area() const {
  return detail::census_of(*this).area;
}

Shape operator*(const Pose& pose, Shape shape) {
  detail::for_each_vertex(shape, [&](Point& vertex) { vertex = pose * vertex; });
  return shape;
}

Shape operator*(const Homography& map, Shape shape) {
  double side = 0;
  detail::for_each_vertex(shape, [&](Point& vertex) {
    const double depth = map.depth_at(vertex);
    side = side == 0 ? std::copysign(1, depth) : side;
    if (!(side * depth > 0)) {
      throw InputError("the shape reaches the homography's horizon, so it has no image");
    }
    vertex = map * vertex;
  });
  return shape;
}

}  // namespace contourmatch
