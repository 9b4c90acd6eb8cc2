// The common part of two convex polygons is the hull of the corners of each that lie in the other,
// and of the points where their edges cross. Which those are is decided exactly; only the
// coordinates of a crossing are rounded.
#include <algorithm>

#include "contourmatch/convex_polygon.hpp"
#include "convex/crossings.hpp"
#include "shape/predicates.hpp"

namespace contourmatch {
namespace {

struct Segment {
  Point start;
  Point end;
};

Segment edge_of(const Path& corners, std::size_t number) {
  return {corners[number], corners[(number + 1) % corners.size()]};
}

/// Whether the ends of `other` lie strictly on opposite sides of the line.
bool parts(Segment line, Segment other) {
  return detail::orientation(line.start, line.end, other.start) *
             detail::orientation(line.start, line.end, other.end) <
         0;
}

Point clamp_to_box(Point point, Segment box) {
  return {std::clamp(point.x, std::min(box.start.x, box.end.x), std::max(box.start.x, box.end.x)),
          std::clamp(point.y, std::min(box.start.y, box.end.y), std::max(box.start.y, box.end.y))};
}

/// Between nearly parallel edges, rounding may slide the point far along both lines. The clamp
/// keeps it on both segments, where it does no harm.
Point crossing_point(Segment a, Segment b) {
  const double before = std::abs(cross(b.end - b.start, a.start - b.start));
  const double after = std::abs(cross(b.end - b.start, a.end - b.start));
  const double share = before > 0 ? before / (before + after) : 0;
  return clamp_to_box(a.start + share * (a.end - a.start), b);
}

void append_corners_within(const Path& a, const Path& b, Path& points) {
  const std::vector<bool> within = detail::convex::corners_within(a, b);
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (within[i]) {
      points.push_back(a[i]);
    }
  }
}

}  // namespace

std::optional<ConvexPolygon> intersection(const ConvexPolygon& a, const ConvexPolygon& b) {
  // Each of the three lists runs round a convex polygon, so that the hull takes linear time.
  Path points;
  append_corners_within(a.vertices(), b.vertices(), points);
  append_corners_within(b.vertices(), a.vertices(), points);
  for (const auto& crossing : detail::convex::crossings(a.vertices(), b.vertices())) {
    const Segment of_a = edge_of(a.vertices(), crossing.edge_of_a);
    const Segment of_b = edge_of(b.vertices(), crossing.edge_of_b);
    if (parts(of_a, of_b) && parts(of_b, of_a)) {  // Otherwise they meet at a corner, listed above.
      points.push_back(crossing_point(of_a, of_b));
    }
  }
  if (points.empty()) {
    return std::nullopt;
  }
  return ConvexPolygon(points);
}

}  // namespace contourmatch
