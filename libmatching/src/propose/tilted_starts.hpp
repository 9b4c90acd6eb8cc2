// Homographies to refine from, found by rigid searches: between whole outlines, between the
// outlines of a model and a scene, and between sets of points.
#pragma once

#include "refine/homography_fit.hpp"
#include "support/context.hpp"

namespace contourmatch::detail {

/// Once each shape's convex hull has the second moments of a disc, an affine map between them is a
/// turn (Cyganski and Orr, 1985).
class WhitenedPair {
 public:
  explicit WhitenedPair(const Pair& pair);

  /// The valleys of a sweep of that turn, the deepest first.
  std::vector<Homography> likely_starts(const Freedom& freedom) const;
  /// Turns all round, from the one that lays the hulls' long axes together, with some perspective
  /// each way if `freedom` allows it.
  std::vector<Homography> spread_starts(const TiltFreedom& freedom) const;

 private:
  Homography unwhitened(const Placement& placement) const;

  const Pair& pair_;
  std::array<Pose, 2> whitenings_;  ///< Of the moving frame, and of the fixed one.
};

/// From the votes of point pairs for each simulated view, refined on a few samples, the best first.
/// The scale's range must be finite. `tolerance` gives the distance within which an edge is seen,
/// at a scale.
std::vector<TiltCandidate> vote_for_tilts(const Contour& model, const Contour& scene,
                                          const TiltFreedom& freedom, bool may_invert,
                                          std::span<const Placement> guesses,
                                          const std::function<double(double)>& tolerance,
                                          const Context& context);

/// The best first, and of those that lie within two tolerances of each other only that.
std::vector<TiltCandidate> distinct_tilts(std::vector<TiltCandidate> candidates, double radius,
                                          const std::function<double(double)>& tolerance);

}  // namespace contourmatch::detail
