#include "model/outline.hpp"

#include <algorithm>
#include <utility>

#include "shape/predicates.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// The mean and the mean square of an outline's points, taken from a point near it.
class Moments {
 public:
  explicit Moments(Point reference) : reference_(reference) {}

  void add_path(const Path& path, bool closed) {
    for_each_edge(path, closed, [&](Point start, Point end) {
      const Point middle = 0.5 * ((start - reference_) + (end - reference_));
      const double squared_length = squared_norm(end - start);
      add(middle, squared_norm(middle) + squared_length / 12, std::sqrt(squared_length));
    });
  }
  void add_shape(const Shape& shape) {
    for_each_path(shape, [&](const Path& path, bool closed) { add_path(path, closed); });
    if (weight_ == 0) {
      const OutlineIndex distinct(shape);
      for (const Segment& point : distinct.segments()) {
        add(point.start - reference_, squared_norm(point.start - reference_), 1);
      }
    }
  }
  Point centroid() const { return weight_ > 0 ? reference_ + sum_ / weight_ : reference_; }
  double mean_square() const { return squares_ / weight_; }

 private:
  void add(Point point, double square, double weight) {
    sum_ += weight * point;
    squares_ += weight * square;
    weight_ += weight;
  }

  Point reference_;
  Point sum_;
  double squares_ = 0;
  double weight_ = 0;
};

Shape in_frame(Shape shape, Point origin) {
  for_each_vertex(shape, [&](Point& vertex) { vertex -= origin; });
  for (Polygon& polygon : shape.polygons) {
    const std::vector<bool> holes = find_holes(polygon);
    for (std::size_t i = 0; i < holes.size(); ++i) {
      Path& ring = polygon.rings[i];
      if ((signed_area(ring) < 0) != holes[i]) {
        std::ranges::reverse(ring);
      }
      std::rotate(ring.begin(),
                  std::ranges::min_element(ring, [](Point a, Point b) { return precedes(a, b); }),
                  ring.end());
    }
  }
  return shape;
}

}  // namespace

Point centroid_of(const Shape& shape) {
  Point reference = shape.points.empty() ? Point{} : shape.points.front();
  for_each_path(shape, [&](const Path& path, bool /*closed*/) {
    reference = path.empty() ? reference : path.front();
  });
  Moments moments(reference);
  moments.add_shape(shape);
  return moments.centroid();
}

Outline::Outline(const Shape& shape) : Outline(shape, centroid_of(shape)) {}

Outline::Outline(Shape shape, Point origin)
    : origin_(origin), shape_(in_frame(std::move(shape), origin)), index_(shape_) {
  double squared_radius = 0;
  for_each_vertex(shape_, [&](Point p) { squared_radius = std::max(squared_radius, dot(p, p)); });
  radius_ = std::sqrt(squared_radius);

  Moments moments({});
  moments.add_shape(shape_);
  spread_ = std::sqrt(moments.mean_square());

  const std::span<const Segment> segments = index_.segments();
  for (SegmentId id = 0; id < segments.size(); ++id) {
    vertex_count_ += ends_chain(segments[id], id) ? 2 : 1;
  }
  for (const Polygon& polygon : shape_.polygons) {
    for (const Path& ring : polygon.rings) {
      for_each_edge(ring, true, [&](Point a, Point b) { ring_segments_ += a != b ? 1 : 0; });
    }
  }
}

const ConvexPolygon& Outline::hull(bool mirrored) const {
  const ConvexPolygon& plain = hull_.get([&] { return ConvexPolygon(shape_); });
  const auto mirror = [&] {
    return ConvexPolygon(Pose{.xx = -1} * Shape::from_ring(plain.vertices()));
  };
  return mirrored ? mirrored_hull_.get(mirror) : plain;
}

Point Outline::hull_centroid() const {
  Moments moments(hull().vertices().front());
  moments.add_path(hull().vertices(), true);
  return moments.centroid();
}

}  // namespace contourmatch::detail
