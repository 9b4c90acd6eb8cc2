#include "outline/outline_index.hpp"

#include <algorithm>
#include <utility>

#include "shape/predicates.hpp"

namespace contourmatch::detail {

OutlineIndex::OutlineIndex(const Shape& shape, Point origin)
    : outline_(shape, origin),
      box_(Box::around(shape).shifted(-origin)),
      tree_(outline_.segments, outline_.paths, relative_resolution * box_.magnitude()) {}

Point OutlineIndex::loose_end_of(SegmentId id) const {
  const auto& ends = outline_.loose_ends;
  const auto end = std::ranges::lower_bound(ends, id, {}, &Outline::LooseEnd::segment);
  return end != ends.end() && end->segment == id ? end->point : outline_.segments[id].start;
}

OutlineIndex::Outline::Outline(const Shape& shape, Point origin) {
  if (shape.vertex_count() >= std::numeric_limits<SegmentId>::max()) {
    throw InputError("a shape has more than four billion vertices; simplify it first");
  }
  segments.reserve(shape.vertex_count());
  std::vector<Point> lone_points = shape.points;
  for (const Polygon& polygon : shape.polygons) {
    const std::size_t first = segments.size();
    for (const Path& ring : polygon.rings) {
      add_path(ring, true, lone_points);
    }
    if (segments.size() > first) {
      polygon_ends.push_back(static_cast<SegmentId>(segments.size()));
    }
  }
  for (const Path& chain : shape.chains) {
    add_path(chain, false, lone_points);
  }
  add_lone_points(std::move(lone_points));
  if (origin != Point{}) {
    for (Segment& segment : segments) {
      segment.start -= origin;
    }
    for (LooseEnd& end : loose_ends) {
      end.point -= origin;
    }
  }
}

void OutlineIndex::Outline::add_path(const Path& path, bool closed,
                                     std::vector<Point>& lone_points) {
  if (path.empty()) {
    return;
  }
  const auto first = static_cast<SegmentId>(segments.size());
  SegmentId id = first;
  double path_length = 0;
  Point start = path.front();
  for (std::size_t i = 1; i < path.size() + (closed ? 1 : 0); ++i) {
    const Point end = path[i < path.size() ? i : 0];
    if (start != end) {
      const Point along = end - start;
      segments.emplace_back() = {start, along, inverse_squared_length(along), id - 1, id + 1};
      path_length += norm(along);
      start = end;
      ++id;
    }
  }
  if (id == first) {
    lone_points.push_back(path.front());
    return;
  }
  const SegmentId last = id - 1;
  const bool cycle = closed || path.front() == path.back();
  segments[first].previous = cycle ? last : first;
  segments[last].next = cycle ? first : last;
  if (!cycle) {
    loose_ends.push_back({last, path.back()});
  }
  paths.push_back({first, id});
  length += path_length;
}

void OutlineIndex::Outline::add_lone_points(std::vector<Point> points) {
  std::ranges::sort(points, [](Point a, Point b) { return precedes(a, b); });
  points.erase(std::unique(points.begin(), points.end()), points.end());
  for (const Point point : points) {
    const auto id = static_cast<SegmentId>(segments.size());
    segments.push_back({point, {}, 0, id, id});
    paths.push_back({id, id + 1});
  }
  has_lone_points = !points.empty();
}

}  // namespace contourmatch::detail
