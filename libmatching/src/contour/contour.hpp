#pragma once

#include "contour/distance_field.hpp"
#include "contour/support_function.hpp"
#include "contourmatch/convex_polygon.hpp"
#include "support/lazy.hpp"

namespace contourmatch::detail {

/// The turn and scale of a pose, applied to a vector.
inline Point linear(const Pose& pose, Point vector) {
  return {pose.xx * vector.x + pose.xy * vector.y, pose.yx * vector.x + pose.yy * vector.y};
}

/// The pose that scales about the origin.
constexpr Pose scaling(double factor) {
  return {.xx = factor, .yy = factor};
}

/// Each ring starts at its least vertex, and has its solid on its left.
Shape oriented(Shape shape);

/// By arc length, or of the distinct points of a shape that has no length.
Point centroid_of(const Shape& shape);

/// Of an outline's points about the origin of its frame.
struct Moments {
  Point mean;
  double mean_square = 0;
};
/// By arc length, or over the distinct vertices if `by_vertex` or if there is no length.
Moments moments_of(const OutlineIndex& outline, bool by_vertex);

/// A shape in its own frame, with all that matching derives from it. The frame is the shape's
/// coordinates less `origin`, so that map coordinates cost no digits. Each ring starts at its least
/// vertex and has its solid on its left, so that no result depends on how it was listed.
class Contour {
 public:
  /// About the centroid of the outline.
  explicit Contour(const Shape& shape);
  /// With `polar_chains`, a chain too has its solid on its left, as an edge of a picture has.
  Contour(Shape shape, Point origin, double noise = 0, bool polar_chains = false);
  /// The boundary of a hull, about its centroid. It builds no index until one is asked for.
  Contour(const ConvexPolygon& hull, double noise);

  Point origin() const { return origin_; }
  const Shape& shape() const { return shape_; }
  bool is_hull() const { return is_hull_; }
  const OutlineIndex& index() const {
    return index_ ? *index_ : hull_index_.get([&] { return OutlineIndex(shape_); });
  }
  double length() const { return length_; }
  /// From the origin to the farthest vertex.
  double radius() const { return radius_; }
  /// The root of the mean squared distance from the origin, by arc length.
  double spread() const { return spread_; }
  /// Repeats do not count.
  std::size_t vertex_count() const { return vertex_count_; }
  /// About the most that noise has moved a point; see noise.hpp.
  double noise() const { return noise_; }
  /// Whether the segment has a solid side, or may be matched either way round.
  bool has_polarity(SegmentId segment) const {
    return polar_chains_ || segment < index().ring_segment_count();
  }

  /// Whether a point with this nearest point lies inside the outline, which must be convex.
  bool encloses(Point point, const Nearest& nearest) const {
    const auto is_left_of = [&](const Segment& side) {
      return cross(side.along, point - side.start) > 0;
    };
    const Segment& segment = index().segments()[nearest.segment];
    // By rounding, a nearly flat corner can be the nearest point from the inside too.
    const SegmentId neighbour = nearest.share == 0 ? segment.previous : segment.next;
    return vertex_count() >= 3 && is_left_of(segment) &&
           (!is_corner(nearest) || is_left_of(index().segments()[neighbour]));
  }

  /// Those of the distance field.
  std::span<const Sample> samples() const {
    return samples_.get([&] { return sample_with_normals(index(), DistanceField::site_count); });
  }
  /// A gallery does not keep the samples, which few of its shapes will need again.
  const DistanceField& field(bool keeps_samples = true) const {
    return field_.get([&] {
      return keeps_samples ? DistanceField(samples(), length(), radius_)
                           : DistanceField(sample_with_normals(index(), DistanceField::site_count),
                                           length(), radius_);
    });
  }
  /// The convex kernel takes no mirroring pose, so a mirrored placement moves a mirrored hull.
  const ConvexPolygon& hull(bool mirrored = false) const;
  const SupportFunction& support() const {
    return support_.get([&] { return SupportFunction(hull().vertices(), radius_); });
  }
  /// Alt's reference point: the centroid of the hull's edges.
  Point hull_centroid() const;

 private:
  Point origin_;
  Shape shape_;
  std::optional<OutlineIndex> index_;
  Lazy<OutlineIndex> hull_index_;
  bool is_hull_ = false;
  double length_ = 0;
  std::size_t vertex_count_ = 0;
  double noise_;
  bool polar_chains_ = false;
  double radius_ = 0;
  double spread_ = 0;
  Lazy<std::vector<Sample>> samples_;
  Lazy<DistanceField> field_;
  Lazy<ConvexPolygon> hull_;
  Lazy<ConvexPolygon> mirrored_hull_;
  Lazy<SupportFunction> support_;
};

}  // namespace contourmatch::detail
