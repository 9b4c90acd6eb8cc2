#include "files/outlines/outline_builder.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "files/doubts.hpp"
#include "files/limits.hpp"
#include "files/outlines/flatten.hpp"
#include "files/outlines/text.hpp"
#include "shape/traversal.hpp"
#include "shape/validation.hpp"

namespace contourmatch::detail {

void check_vertex_count(std::size_t count) {
  if (count > max_vertices) {
    throw InputError("is over the limit of 10 million vertices; simplify or split it");
  }
}

Point OutlineBuilder::vertex(double x, double y, std::size_t line) {
  if (!is_valid({x, y})) {
    fail_at(line, "a coordinate is NaN, infinite or beyond 1e150; correct or remove that point");
  }
  check_vertex_count(++vertex_count_);
  return {x, y};
}

void OutlineBuilder::extend_by_arc(Path& path, Point centre, double sweep, std::size_t line) {
  const Point radius = path.back() - centre;
  constexpr double tolerance = 5e-6;  // Of the radius, or of the length if that is less.
  flatten(elliptic_arc(centre, radius, perpendicular(radius), 0, sweep),
          tolerance * norm(radius) * std::min(std::abs(sweep), 1.0),
          [&](Point point) { path.push_back(vertex(point.x, point.y, line)); });
}

void OutlineBuilder::add_polygon(std::vector<Path> rings) {
  std::erase_if(rings, [](const Path& ring) { return ring.empty(); });
  for (Path& ring : rings) {
    if (!keeps_repeats_ && ring.size() > 1 && ring.front() == ring.back()) {
      ring.pop_back();
    }
  }
  if (!rings.empty()) {
    shape_.polygons.push_back({std::move(rings)});
  }
}

void OutlineBuilder::add_ring(Path ring) {
  std::vector<Path> rings;
  rings.push_back(std::move(ring));
  add_polygon(std::move(rings));
}

void OutlineBuilder::add_chain(Path chain) {
  if (!chain.empty()) {
    shape_.chains.push_back(std::move(chain));
  }
}

void OutlineBuilder::add_points(const Path& points) {
  shape_.points.insert(shape_.points.end(), points.begin(), points.end());
}

void OutlineBuilder::add_lists(std::vector<Path> lists) {
  for (const Path& list : lists) {
    if (const std::optional<Warning> doubt = doubt_about_list(list, options_.points_as)) {
      warn(*doubt);
    }
  }
  if (options_.points_as == PointsAs::ring) {
    add_polygon(std::move(lists));
    return;
  }
  for (Path& list : lists) {
    if (options_.points_as == PointsAs::chain) {
      add_chain(std::move(list));
    } else {
      add_points(list);
    }
  }
}

void OutlineBuilder::warn(const Warning& warning) {
  if (std::ranges::count(warnings_, warning) == 0) {
    warnings_.push_back(warning);
  }
}

Contents OutlineBuilder::finish() && {
  if (shape_.empty()) {
    throw InputError("holds an empty shape; it needs at least one point");
  }
  return std::move(*this).contents();
}

Contents OutlineBuilder::contents() && {
  if (options_.flip_y) {
    // Subtraction, unlike negation, makes no negative zero.
    for_each_vertex(shape_, [](Point& point) { point.y = 0 - point.y; });
  }
  return {.outline = std::move(shape_), .doubts = std::move(warnings_)};
}

}  // namespace contourmatch::detail
