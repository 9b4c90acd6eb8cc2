// The nearest-point index that every distance on general outlines, and every refinement, uses.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "contourmatch/shape.hpp"
#include "outline/segment.hpp"
#include "outline/strip_tree.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {

/// Built in O(n) from long paths and O(n log n) from lone points, in about 115 bytes a vertex.
class OutlineIndex {
 public:
  /// The shape must be valid. Repeated points are dropped, and a chain that ends where it began is
  /// linked like a ring. Coordinates are taken from `origin`. Vertices that this rounds to one
  /// place still count as two, and each edge keeps its length.
  explicit OutlineIndex(const Shape& shape, Point origin = {});

  /// The segments of one ring or chain follow each other, in its direction. Rings come first, then
  /// chains, then lone points.
  std::span<const Segment> segments() const { return outline_.segments; }
  Run all() const { return {0, static_cast<SegmentId>(outline_.segments.size())}; }
  /// The vertex at which a segment ends, free of the rounding in start + along.
  Point end_of(SegmentId id) const {
    const SegmentId next = outline_.segments[id].next;
    return next != id ? outline_.segments[next].start : loose_end_of(id);
  }
  std::size_t vertex_count() const { return outline_.segments.size() + outline_.loose_ends.size(); }
  double length() const { return outline_.length; }
  const Box& box() const { return box_; }
  bool has_rings() const { return !outline_.polygon_ends.empty(); }
  SegmentId ring_segment_count() const { return has_rings() ? outline_.polygon_ends.back() : 0; }
  /// The place of a ring's segment's polygon, among those that have an edge.
  std::size_t polygon_of(SegmentId id) const {
    return std::ranges::upper_bound(outline_.polygon_ends, id) - outline_.polygon_ends.begin();
  }
  bool is_one_path() const { return outline_.paths.size() == 1; }
  bool has_lone_points() const { return outline_.has_lone_points; }

  /// The point of one segment that is nearest to `point`.
  Nearest project(Point point, SegmentId id) const {
    const Segment& segment = outline_.segments[id];
    const double share = segment.share_at(point);
    const Point step = share * segment.along;
    return {segment.start + step, squared_norm(point - segment.start - step), id, share};
  }

  /// Exact for any `hint`, and the quicker the nearer that segment is to the answer. Only rounding
  /// is lost: under `relative_resolution` times the largest coordinate of outline and point.
  Nearest nearest(Point point, SegmentId hint = 0) const {
    return project(point, nearest_segment(tree_, point, hint));
  }

  /// Walks along the outline from `hint` while it gets nearer: an upper bound, in a few
  /// nanoseconds, that is exact when the walk starts in the right valley.
  Nearest descend(Point point, SegmentId hint,
                  int max_steps = std::numeric_limits<int>::max()) const {
    Nearest best = project(point, hint);
    const auto onward = best.share > 0.5 ? &Segment::next : &Segment::previous;
    for (int step = 0; step < max_steps; ++step) {
      const Nearest other = project(point, outline_.segments[best.segment].*onward);
      if (!(other.squared_distance < best.squared_distance)) {
        break;
      }
      best = other;
    }
    return best;
  }

  /// See gather_segments.
  std::size_t gather(const Zone& zone, SegmentId hint, std::span<SegmentId> found) const {
    return gather_segments(tree_, zone, hint, found);
  }

  struct Crossings {
    std::vector<std::size_t> polygons;  ///< Each an odd number of times if the ray starts in it.
    bool starts_on_boundary = false;
  };
  /// Toward +x. Exact.
  Crossings cast_ray(Point origin) const;

  /// Whether `point` lies in one of the polygons, or on its boundary. Exact.
  bool contains(Point point) const;

 private:
  struct Outline {
    struct LooseEnd {
      SegmentId segment;
      Point point;
    };

    Outline(const Shape& shape, Point origin);
    void add_path(const Path& path, bool closed, std::vector<Point>& lone_points);
    void add_lone_points(std::vector<Point> points);

    std::vector<Segment> segments;
    std::vector<Run> paths;
    std::vector<SegmentId> polygon_ends;  ///< One past each polygon's last segment.
    std::vector<LooseEnd> loose_ends;     ///< The last vertex of each open chain.
    double length = 0;
    bool has_lone_points = false;
  };
  class Ray;

  Point loose_end_of(SegmentId id) const;

  Outline outline_;
  Box box_;
  StripTree tree_;
};

}  // namespace contourmatch::detail
