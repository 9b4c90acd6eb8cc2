// Which way edges face, to tell a part's own edge from another that passes near.
#pragma once

#include "model/outline.hpp"
#include "refine/placement.hpp"

namespace contourmatch::detail {

/// The outline's normal at a nearest point. At a vertex it is the same from either segment.
inline Point normal_at(const OutlineIndex& outline, const Nearest& nearest) {
  const Segment& segment = outline.segments()[nearest.segment];
  if (!is_corner(nearest)) {
    return normal_of(segment);
  }
  const Point sum =
      normal_of(segment) +
      normal_of(outline.segments()[nearest.share == 0 ? segment.previous : segment.next]);
  return sum == Point{} ? sum : sum / norm(sum);
}

/// Which way an outline faces, over a stretch of about `span` if its edges are much shorter: the
/// edges of a dense, noisy scan point every way.
class Facing {
 public:
  Facing(const Outline& outline, double span)
      : index_(&outline.index()),
        squared_span_(span * span),
        steps_(static_cast<std::size_t>(std::min(span / (2 * outline.mean_edge()), 1e9))) {}

  Point operator()(const Nearest& nearest) const {
    const std::span<const Segment> segments = index_->segments();
    if (steps_ > 0 && nearest.segment >= steps_ && nearest.segment + steps_ < segments.size()) {
      const Point chord =
          segments[nearest.segment + steps_].start - segments[nearest.segment - steps_].start;
      // A long chord has left the path, or crossed a long edge.
      if (const double squared = squared_norm(chord); squared > 0 && squared < 2 * squared_span_) {
        return (-1 / std::sqrt(squared)) * perpendicular(chord);
      }
    }
    return normal_at(*index_, nearest);
  }

 private:
  const OutlineIndex* index_;
  double squared_span_;
  std::size_t steps_;
};

/// In radii of the model: the usual span.
inline constexpr double facing_span = 0.01;

/// Whether two edges are near enough to parallel to be one: within 60 degrees, which lets through
/// the steps of an outline that follows whole pixels. An edge with a solid side must also have it
/// on the same side.
inline bool face_alike(Point normal, Point other_normal, bool sided) {
  const double cosine = dot(normal, other_normal);
  return (sided ? cosine : std::abs(cosine)) > 0.5;
}

/// Whether a sample of `own`, turned by `turn`, faces as the other outline does. Either of its two
/// normals will do: the chord's is the steadier in noise, the edge's own is right on a fine tooth.
inline bool faces_like(const Sample& sample, const Outline& own, const Pose& turn,
                       Point other_normal, bool other_is_sided) {
  const bool sided = other_is_sided && own.is_sided(sample.segment);
  return face_alike(linear(turn, sample.normal), other_normal, sided) ||
         face_alike(linear(turn, normal_of(own.index().segments()[sample.segment])), other_normal,
                    sided);
}

/// The turn of a pose alone, and a half turn more if solid and void are exchanged.
inline Pose facing_turn(const Pose& pose, bool inverted) {
  const double factor = (inverted ? -1 : 1) / pose.scale();
  return Pose{.xx = factor, .yy = factor} * pose;
}

}  // namespace contourmatch::detail
