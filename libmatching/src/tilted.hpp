// Matches under an affine or perspective motion, as a last stage: a rigid search proposes, and a
// homography is refined from that.
#pragma once

#include "refine/homography_fit.hpp"
#include "solution.hpp"

namespace contourmatch::detail {

/// A match in the outlines' own frames.
struct TiltSolution {
  Homography homography;
  std::vector<Homography> ties;
  /// What was seen of the moving outline, where the homography puts it, and of the fixed one. None
  /// stands for all of both.
  std::optional<std::array<Shape, 2>> seen;
  Incidences incidences;  ///< Of the seen moving outline, for the covariance.
  double coverage = 1;
  bool is_free = false;  ///< The shapes do not fix the motion.
  Stop stop = Stop::finished;
};

TiltSolution match_tilted_whole(const Request& request, const TiltFreedom& freedom);
TiltSolution match_tilted_partial(const Request& request, const TiltFreedom& freedom);

/// Minimises the pair's metric on all of what was seen.
TiltFit finish_tilt(const Pair& pair, const Homography& start, const TiltFreedom& freedom);

/// By how much, as an rms, a fit may be worse than one of this score, and be as good within the
/// outlines' noise.
double tilt_slack(const Pair& pair, const TiltFit& fit);

/// The solution in the shapes' own coordinates, measured at its homography.
Match report(const Request& request, const TiltSolution& solution, const TiltFreedom& freedom,
             Point pick);

}  // namespace contourmatch::detail
