// A shape is a set of closed rings, open chains and lone points; together they are its outline.
// Ring direction, start vertex and repeated points never change a result. Every function that
// measures or matches a shape throws InputError if it has no vertex, or a coordinate that is NaN or
// beyond 1e150.
#pragma once

#include <cstddef>
#include <vector>

#include "contourmatch/error.hpp"
#include "contourmatch/point.hpp"
#include "contourmatch/pose.hpp"

namespace contourmatch {

/// The vertices of a ring or a chain. A ring closes by itself and need not repeat its first vertex.
using Path = std::vector<Point>;

/// Rings that fill even-odd: as a rule an outer ring, then its holes.
struct Polygon {
  std::vector<Path> rings;

  friend bool operator==(const Polygon&, const Polygon&) = default;
};

struct Shape {
  std::vector<Polygon> polygons;  ///< Separate polygons unite.
  std::vector<Path> chains;
  std::vector<Point> points;

  static Shape from_ring(Path ring);
  static Shape from_chain(Path chain);
  static Shape from_points(std::vector<Point> points);

  std::size_t vertex_count() const;
  bool empty() const { return vertex_count() == 0; }
  /// The length of all rings and chains.
  double perimeter() const;
  /// The polygons' areas less their holes', for rings that do not cross.
  double area() const;

  friend bool operator==(const Shape&, const Shape&) = default;
};

Shape operator*(const Pose& pose, Shape shape);

}  // namespace contourmatch
