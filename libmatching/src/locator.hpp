// What `find` and a partial `match` share: from votes to placements that are good to the noise.
#pragma once

#include "model_data.hpp"
#include "propose/hough_voting.hpp"
#include "verify/inliers.hpp"

namespace contourmatch::detail {

struct Located {
  Candidate candidate;
  Inliers inliers;
  /// Placements that symmetry, or a hidden feature, makes equal to the candidate's.
  std::vector<Placement> ties;
  std::optional<Point> free_pivot;  ///< Every turn about it fits alike.
};

class Locator {
 public:
  /// Both shapes must have edges. `tolerance` is in the scene's units, or none for the default.
  Locator(const Model& model, const Contour& scene, const Freedom& freedom,
          std::optional<double> tolerance);

  /// The guesses and the likeliest proposals, refined on a few samples, the best first. `support`
  /// is then about the share of the outline that is seen.
  std::vector<Candidate> candidates(std::span<const Placement> guesses) const;

  /// Refines on the full outlines, and tries the turns that only a small feature tells apart.
  Located finish(const Candidate& candidate) const;

  bool fits_better(const Located& a, const Located& b) const;

  /// The share of the outline that is not seen, though nothing seems to hide it.
  double unexplained_share(const Located& located) const;

  /// Lists the ties, and moves to the preferred one.
  void resolve_ties(Located& located, std::optional<double> guessed_angle) const;

  /// The distance within which an edge counts as seen.
  double tolerance(const Placement& placement) const;

 private:
  Fit approach(std::span<const Sample> samples, const Candidate& candidate, double cutoff,
               int evaluations) const;
  Located settle(Candidate candidate, const Freedom& freedom) const;

  const Contour& model_;
  const PointPairTable& table_;
  const Contour& scene_;
  Freedom freedom_;
  std::optional<double> tolerance_;
  std::vector<Sample> all_samples_;
  std::vector<Sample> few_samples_;
  std::vector<const NearSymmetry*> near_symmetries_;  ///< Those of an allowed handedness.
};

}  // namespace contourmatch::detail
