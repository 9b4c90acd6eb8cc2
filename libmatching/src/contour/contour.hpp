#pragma once

#include "contour/distance_field.hpp"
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

  Point origin() const { return origin_; }
  const Shape& shape() const { return shape_; }
  const OutlineIndex& index() const { return index_; }
  double length() const { return index_.length(); }
  /// From the origin to the farthest vertex.
  double radius() const { return radius_; }
  /// The root of the mean squared distance from the origin, by arc length.
  double spread() const { return spread_; }
  /// Repeats do not count.
  std::size_t vertex_count() const { return index_.vertex_count(); }
  /// About the most that noise has moved a point; see noise.hpp.
  double noise() const { return noise_; }
  /// Whether the segment has a solid side, or may be matched either way round.
  bool has_polarity(SegmentId segment) const {
    return polar_chains_ || segment < index_.ring_segment_count();
  }

  /// Whether a point with this nearest point lies inside the outline, which must be convex.
  bool encloses(Point point, const Nearest& nearest) const {
    const auto is_left_of = [&](const Segment& side) {
      return cross(side.along, point - side.start) > 0;
    };
    const Segment& segment = index_.segments()[nearest.segment];
    // By rounding, a nearly flat corner can be the nearest point from the inside too.
    const SegmentId neighbour = nearest.share == 0 ? segment.previous : segment.next;
    return vertex_count() >= 3 && is_left_of(segment) &&
           (!is_corner(nearest) || is_left_of(index_.segments()[neighbour]));
  }

  /// Those of the distance field.
  std::span<const Sample> samples() const {
    return samples_.get([&] { return sample_with_normals(index_, DistanceField::site_count); });
  }
  /// A gallery does not keep the samples, which few of its shapes will need again.
  const DistanceField& field(bool keeps_samples = true) const {
    return field_.get([&] {
      return keeps_samples ? DistanceField(samples(), length(), radius_)
                           : DistanceField(sample_with_normals(index_, DistanceField::site_count),
                                           length(), radius_);
    });
  }
  /// The convex kernel takes no mirroring pose, so a mirrored placement moves a mirrored hull.
  const ConvexPolygon& hull(bool mirrored = false) const;
  /// Alt's reference point: the centroid of the hull's edges.
  Point hull_centroid() const;

 private:
  Point origin_;
  Shape shape_;
  OutlineIndex index_;
  double noise_;
  bool polar_chains_;
  double radius_ = 0;
  double spread_ = 0;
  Lazy<std::vector<Sample>> samples_;
  Lazy<DistanceField> field_;
  Lazy<ConvexPolygon> hull_;
  Lazy<ConvexPolygon> mirrored_hull_;
};

}  // namespace contourmatch::detail
