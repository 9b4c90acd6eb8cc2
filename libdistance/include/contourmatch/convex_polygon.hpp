// Filled convex polygons, and the linear-time distances between them, for any relative position.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "contourmatch/distance.hpp"

namespace contourmatch {

/// A convex hull, found with exact predicates. It may be a segment or a point, but is never empty.
/// Immutable, cheap to copy, safe to share between threads.
class ConvexPolygon {
 public:
  /// O(n) for points that already run round a convex polygon, O(n log n) at worst.
  explicit ConvexPolygon(std::span<const Point> points);
  explicit ConvexPolygon(const Shape& shape);

  /// No three are collinear, and each edge turns from the last as +x turns toward +y.
  const Path& vertices() const;
  double area() const;

 private:
  friend struct Internals;
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// The common part, in O(n + m); none where the polygons do not touch.
std::optional<ConvexPolygon> intersection(const ConvexPolygon& a, const ConvexPolygon& b);

/// For each vertex of `from`, the nearest point of `onto`: the vertex itself if it lies inside.
std::vector<Point> projections(const ConvexPolygon& from, const ConvexPolygon& onto,
                               Kernel kernel = Kernel::tuned);

/// O(n + m) for `hausdorff`, `cmmr` and `min_vertex`. The options `hull` and `filled` are implied.
Distance distance(const ConvexPolygon& a, const ConvexPolygon& b,
                  const DistanceOptions& options = {});

}  // namespace contourmatch
