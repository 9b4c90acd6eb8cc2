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

/// The distance within which an edge counts as seen, unless the caller gives one.
double default_edge_tolerance(const Outline& model);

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

  /// The share of the outline that lies on the scene's bare ground, where nothing could hide it.
  double exposed_share(const Candidate& candidate) const;

  /// Among the turns that the model's symmetry leaves open, takes that nearest to `angle`.
  void prefer_angle(Located& located, double angle) const;

  double tolerance(const Placement& placement) const {
    return tolerance_.value_or(placement.scale * default_edge_tolerance(model_));
  }

 private:
  Fit approach(std::span<const Sample> samples, const Candidate& candidate, double cutoff,
               int evaluations) const;
  /// The turns of `candidate` whose telltales lie on the scene's edges, the likeliest first.
  std::vector<Placement> rival_turns(const Candidate& candidate) const;
  Located settle(Candidate candidate, const Freedom& freedom) const;

  const Outline& model_;
  const PairTable& table_;
  const Outline& scene_;
  Freedom freedom_;
  std::optional<double> tolerance_;
  std::vector<Sample> all_samples_;
  std::vector<Sample> few_samples_;
  std::vector<const NearSymmetry*> near_symmetries_;  ///< Those of an allowed handedness.
};

}  // namespace contourmatch::detail
