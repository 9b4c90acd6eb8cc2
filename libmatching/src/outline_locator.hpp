// Locates a model's outline among a scene's, from the votes of point pairs.
#pragma once

#include "locator.hpp"
#include "model_data.hpp"

namespace contourmatch::detail {

struct Strictness {
  /// Outline that is missing with nothing to hide it speaks against an instance: a part that only
  /// shares some edges with the model has it. At this weight, one with a third broken off is still
  /// found.
  double exposure_weight = 0.5;
  bool may_invert = true;
};

class OutlineLocator final : public Locator {
 public:
  /// Both shapes must have edges. `tolerance` is in the scene's units, or none for the default.
  OutlineLocator(const Model& model, const Contour& scene, const Freedom& freedom,
                 std::optional<double> tolerance, Strictness strictness = {});

  const Contour& model() const override { return model_; }
  Point scene_origin() const override { return scene_.origin(); }
  std::span<const Sample> probes() const override { return few_samples_; }
  double tolerance(const Placement& placement) const override;
  Claims claims() const override { return Claims(model_); }
  std::vector<Candidate> candidates(std::span<const Placement> guesses,
                                    const Context& context) const override;
  Located finish(const Candidate& candidate, std::span<const Candidate> others) const override;
  void resolve_ties(Located& located, std::optional<double> guessed_angle) const override;
  bool fits_better(const Located& a, const Located& b) const override;
  double credit(const Located& located, bool is_stacked) const override;
  std::vector<Correspondence> correspondences(const Located& located) const override;

 private:
  Fit approach(std::span<const Sample> samples, const Candidate& candidate, double cutoff,
               int evaluations) const;
  Located settle(Candidate candidate, const Freedom& freedom) const;
  /// The share of the outline that is not seen, though nothing seems to hide it.
  double unexplained_share(const Located& located) const;

  const Contour& model_;
  const PointPairTable& table_;
  const Contour& scene_;
  Freedom freedom_;
  std::optional<double> tolerance_;
  Strictness strictness_;
  std::vector<Sample> all_samples_;
  std::vector<Sample> few_samples_;
  std::vector<const NearSymmetry*> near_symmetries_;  ///< Those of an allowed handedness.
};

}  // namespace contourmatch::detail
