// Which way edges face, to tell a part's own edge from another that passes near.
#pragma once

#include "contour/contour.hpp"

namespace contourmatch::detail {

/// The normal at a nearest point. At a vertex it is the same from either segment.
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

/// Compares the normals of a placed contour with another's.
class NormalTest {
 public:
  /// With `inverted`, solid and void are exchanged.
  NormalTest(const Contour& own, const Pose& pose, const Contour& other, bool inverted)
      : own_(own), other_(other), turn_(scaling((inverted ? -1 : 1) / pose.scale()) * pose) {}

  /// Whether the edges are within 60 degrees of parallel, and have the same polarity if both have
  /// one. Either of the sample's normals will do: its edge's own is right on a fine tooth.
  bool agrees(const Sample& sample, SegmentId other_segment, Point other_normal) const {
    const bool is_signed = own_.has_polarity(sample.segment) && other_.has_polarity(other_segment);
    const auto is_parallel = [&](Point normal) {
      const double cosine = dot(linear(turn_, normal), other_normal);
      return (is_signed ? cosine : std::abs(cosine)) > 0.5;
    };
    return is_parallel(sample.normal) ||
           is_parallel(normal_of(own_.index().segments()[sample.segment]));
  }

 private:
  const Contour& own_;
  const Contour& other_;
  Pose turn_;
};

}  // namespace contourmatch::detail
