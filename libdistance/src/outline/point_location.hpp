// Which polygons hold a point, by exact predicates alone. A point on a boundary counts as if it lay
// at (x + ε, y + ε²): simulation of simplicity (Edelsbrunner and Mücke, 1990).
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "outline/outline_index.hpp"

namespace contourmatch::detail {

/// For a series of points that lie near one another. The first is located by a ray, which may cross
/// every ring. Each later one costs only the edges between it and the one before.
class PointLocator {
 public:
  explicit PointLocator(const OutlineIndex& index) : index_(index) {}

  /// The polygons that hold the point, by their place among those that have an edge.
  const std::set<std::size_t>& polygons_at(Point point);
  bool is_inside(Point point) { return !polygons_at(point).empty(); }

 private:
  void walk(Point from, Point to);
  void toggle(std::size_t polygon);

  const OutlineIndex& index_;
  std::optional<Point> place_;
  std::set<std::size_t> polygons_;
  std::vector<SegmentId> near_;
  SegmentId hint_ = 0;
};

}  // namespace contourmatch::detail
