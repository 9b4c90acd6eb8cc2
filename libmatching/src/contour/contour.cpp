#include "contour/contour.hpp"

#include <algorithm>
#include <utility>

#include "outline/nesting.hpp"
#include "shape/predicates.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// A weighted mean, taken from a point near it so that map coordinates cost no digits.
class Centroid {
 public:
  explicit Centroid(Point reference) : reference_(reference) {}

  void add_edge(Point start, Point end, double weight) {
    sum_ += (weight / 2) * ((start - reference_) + (end - reference_));
    weight_ += weight;
  }
  void add_path(const Path& path, bool closed) {
    for_each_edge(path, closed,
                  [&](Point start, Point end) { add_edge(start, end, norm(end - start)); });
  }
  bool has_weight() const { return weight_ > 0; }
  Point point() const { return has_weight() ? reference_ + sum_ / weight_ : reference_; }

 private:
  Point reference_;
  Point sum_;
  double weight_ = 0;
};

}  // namespace

Shape oriented(Shape shape) {
  for (Polygon& polygon : shape.polygons) {
    const std::vector<RingNesting> nesting = nest_rings(polygon);
    for (std::size_t i = 0; i < nesting.size(); ++i) {
      Path& ring = polygon.rings[i];
      if ((signed_area(ring) < 0) != nesting[i].is_hole) {
        std::ranges::reverse(ring);
      }
      std::rotate(ring.begin(),
                  std::ranges::min_element(ring, [](Point a, Point b) { return precedes(a, b); }),
                  ring.end());
    }
  }
  return shape;
}

Point centroid_of(const Shape& shape) {
  Point reference = shape.points.empty() ? Point{} : shape.points.front();
  for_each_path(shape, [&](const Path& path, bool /*closed*/) {
    reference = path.empty() ? reference : path.front();
  });
  Centroid centroid(reference);
  for_each_path(shape, [&](const Path& path, bool closed) { centroid.add_path(path, closed); });
  if (!centroid.has_weight()) {
    const OutlineIndex distinct(shape);
    for (const Segment& point : distinct.segments()) {
      centroid.add_edge(point.start, point.start, 1);
    }
  }
  return centroid.point();
}

Moments moments_of(const OutlineIndex& outline, bool by_vertex) {
  Moments moments;
  if (by_vertex || outline.length() == 0) {
    const double weight = 1 / static_cast<double>(outline.vertex_count());
    for (const Sample& vertex : sample_vertices(outline, outline.vertex_count())) {
      moments.mean += weight * vertex.point;
      moments.mean_square += weight * squared_norm(vertex.point);
    }
    return moments;
  }
  for (const Segment& segment : outline.segments()) {
    const double weight = norm(segment.along) / outline.length();
    const Point middle = segment.start + 0.5 * segment.along;
    moments.mean += weight * middle;
    moments.mean_square += weight * (squared_norm(middle) + squared_norm(segment.along) / 12);
  }
  return moments;
}

Contour::Contour(const Shape& shape) : Contour(shape, centroid_of(shape)) {}

Contour::Contour(Shape shape, Point origin, double noise, bool polar_chains)
    : origin_(origin),
      shape_(oriented(std::move(shape))),
      index_(std::in_place, shape_, origin),
      length_(index().length()),
      vertex_count_(index().vertex_count()),
      noise_(noise),
      polar_chains_(polar_chains),
      spread_(std::sqrt(moments_of(index(), false).mean_square)) {
  double squared_radius = 0;
  for_each_vertex(shape_, [&](Point& vertex) {
    vertex -= origin;
    squared_radius = std::max(squared_radius, squared_norm(vertex));
  });
  radius_ = std::sqrt(squared_radius);
}

Contour::Contour(const ConvexPolygon& hull, double noise)
    : is_hull_(true), vertex_count_(hull.vertices().size()), noise_(noise) {
  Path ring = hull.vertices();
  Centroid centroid(ring.front());
  double squares = 0;  // About the first vertex, by arc length.
  for_each_edge(ring, true, [&](Point start, Point end) {
    const double length = norm(end - start);
    centroid.add_edge(start, end, length);
    length_ += length;
    squares += length * (squared_norm(0.5 * ((start - ring.front()) + (end - ring.front()))) +
                         length * length / 12);
  });
  origin_ = centroid.point();
  spread_ = length_ > 0
                ? std::sqrt(std::max(squares / length_ - squared_norm(origin_ - ring.front()), 0.0))
                : 0;
  for (Point& vertex : ring) {
    vertex -= origin_;
    radius_ = std::max(radius_, squared_norm(vertex));
  }
  radius_ = std::sqrt(radius_);
  shape_ = Shape::from_ring(std::move(ring));
}

const ConvexPolygon& Contour::hull(bool mirrored) const {
  const ConvexPolygon& plain = hull_.get([&] { return ConvexPolygon(shape_); });
  const auto mirror = [&] {
    return ConvexPolygon(Pose{.xx = -1} * Shape::from_ring(plain.vertices()));
  };
  return mirrored ? mirrored_hull_.get(mirror) : plain;
}

Point Contour::hull_centroid() const {
  Centroid centroid(hull().vertices().front());
  centroid.add_path(hull().vertices(), true);
  return centroid.point();
}

}  // namespace contourmatch::detail
