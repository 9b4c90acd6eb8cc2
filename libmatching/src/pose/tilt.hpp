// Motions beyond a similarity: which are allowed, and the few views from which all can be reached.
// Each homography here leads from the moving outline's frame to the fixed one's.
#pragma once

#include <vector>

#include "pose/placement.hpp"

namespace contourmatch::detail {

constexpr bool is_tilted(Motion motion) {
  return motion == Motion::affine || motion == Motion::perspective;
}

/// The singular values of an affine map.
struct Stretches {
  double larger = 1;
  double smaller = 1;

  double ratio() const { return larger / smaller; }
};
Stretches stretches_of(const Pose& affine);

/// The scale that changes areas as much, at the origin.
inline double area_scale(const Homography& homography) {
  const Pose tangent = homography.tangent_at({});
  return std::sqrt(std::abs(tangent.xx * tangent.yy - tangent.xy * tangent.yx));
}

/// The similarity that is nearest to a homography at the origin.
Placement nearest_placement(const Homography& homography);

/// How far it is from a similarity: about the most by which the scale varies, with place and
/// direction, within `radius` of the origin.
double distortion_of(const Homography& homography, double radius);

/// Whether two homographies put the rim of a disc about the origin within `same` of each other.
bool are_alike(const Homography& a, const Homography& b, double radius, double same);

/// Whether they put the origin so near that they cannot be two parts of this radius.
inline bool share_a_place(const Homography& a, const Homography& b, double radius) {
  return squared_norm(a * Point{} - b * Point{}) < std::pow(area_scale(a) * radius / 4, 2);
}

/// Where a model may lie at a slant.
struct TiltCandidate {
  Homography homography;
  bool inverted = false;  ///< As for Candidate.
  double support = 0;     ///< The more, the likelier.
};

/// The image of a point. One near the horizon, or beyond it, is kept at a finite distance.
inline Point bounded_image(const Homography& map, Point p) {
  constexpr double least_depth = 0.05;
  const double depth = map.depth_at(p);
  return depth > least_depth
             ? map * p
             : (1 / least_depth) *
                   Point{map.rows[0][0] * p.x + map.rows[0][1] * p.y + map.rows[0][2],
                         map.rows[1][0] * p.x + map.rows[1][1] * p.y + map.rows[1][2]};
}

/// The image of an edge's normal, of unit length, under an affine map.
inline Point mapped_normal(const Pose& map, Point normal) {
  const Point mapped{map.yy * normal.x - map.yx * normal.y, map.xx * normal.y - map.xy * normal.x};
  return mapped == Point{} ? mapped : ((map.mirrored() ? -1 : 1) / norm(mapped)) * mapped;
}

/// The homographies that are allowed. The limits keep a fit from collapsing a shape.
struct TiltFreedom {
  /// With `similarity`, a refinement keeps the tilt of its start.
  Motion motion = Motion::perspective;
  Freedom freedom;    ///< Its angle is the nearest similarity's, and its scale the larger stretch.
  double radius = 1;  ///< Of the moving outline.
  double most_ratio = 1;  ///< Of the stretches.

  int unknowns() const {
    return motion == Motion::perspective ? 8 : motion == Motion::affine ? 6 : 4;
  }
  TiltFreedom with(Motion other) const { return {other, freedom, radius, most_ratio}; }

  /// Brings the angle, the ratio and the perspective within their limits, and the origin's depth to
  /// 1. The scale stays as it is.
  Homography clamp(const Homography& homography) const;
  /// Whether the larger stretch is within its range, give or take the 3% that a rough fit is off.
  bool allows_scale(const Homography& homography) const;
};

/// The ratio of the stretches at a tilt of 64 degrees: 60, and room for a fit's error.
inline constexpr double one_view_ratio = 2.3;
/// The same between two views that are each tilted by 60 degrees.
inline constexpr double two_view_ratio = 4;

/// Stretches that keep the area: none, those of a tilt by 40 degrees in 4 directions, and of 55 in
/// 6. Every tilt up to 60 degrees is near enough to one of them for a rigid search to propose it,
/// as in ASIFT (Morel and Yu, 2009).
const std::vector<Pose>& simulated_views();

/// The placements of a view that keep the larger stretch within `freedom`'s range.
Freedom freedom_in_view(Freedom freedom, const Pose& view);

/// The homography between the shapes' own coordinates, from their frames' origins. Its last entry
/// is 1, unless the horizon passes through the moving shape's own origin.
Homography world_homography(const Homography& homography, Point moving_origin, Point fixed_origin);

}  // namespace contourmatch::detail
