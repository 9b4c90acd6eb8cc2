// What `find` and a partial `match` share: from votes to placements that are good to the noise.
#pragma once

#include "find/sighting.hpp"
#include "find/votes.hpp"
#include "model/model_data.hpp"

namespace contourmatch::detail {

struct Located {
  Candidate candidate;
  Sighting sighting;
  /// Placements that a symmetry of the model makes equal to the candidate's.
  std::vector<Placement> ties;
  std::optional<Point> free_pivot;  ///< Every turn about it fits alike.
};

class Locator {
 public:
  /// Both shapes must have edges. `tolerance` is in the scene's units, or none for the default.
  Locator(const Model& model, const Outline& scene, const Freedom& freedom,
          std::optional<double> tolerance);

  /// The guesses and the likeliest proposals, refined on a few samples, the best first. `support`
  /// is then about the share of the outline that is seen.
  std::vector<Candidate> candidates(std::span<const Placement> guesses) const;

  /// Refines on the full outlines, and tries the turns that only a small feature tells apart.
  Located finish(const Candidate& candidate) const;

  bool fits_better(const Located& a, const Located& b) const;

  /// The share of the outline that is not seen, though nothing seems to hide it.
  double unexplained_share(const Located& located) const;

  /// Among the turns that the model's symmetry leaves open, takes that nearest to `guess`, or else
  /// the smallest. A guess also settles the turns whose one distinguishing feature is hidden.
  void prefer_angle(Located& located, std::optional<double> guess) const;

  /// The distance within which an edge counts as seen.
  double tolerance(const Placement& placement) const;

 private:
  Fit approach(std::span<const Sample> samples, const Candidate& candidate, double cutoff,
               int evaluations) const;
  /// The turns of `candidate` whose telltales lie on the scene's edges, the likeliest first.
  std::vector<Placement> rival_turns(const Candidate& candidate) const;
  void follow_guess(Located& located, double angle) const;
  Located settle(Candidate candidate, const Freedom& freedom) const;

  const Outline& model_;
  const PairTable& table_;
  const Outline& scene_;
  Freedom freedom_;
  std::optional<double> tolerance_;
  double least_tolerance_;
  std::vector<Sample> all_samples_;
  std::vector<Sample> few_samples_;
  std::vector<const NearSymmetry*> near_symmetries_;  ///< Those of an allowed handedness.
};

}  // namespace contourmatch::detail
