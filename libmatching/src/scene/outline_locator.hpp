// Locates a model's outline among a scene's, from the votes of point pairs.
#pragma once

#include "scene/locator.hpp"
#include "scene/model_data.hpp"

namespace contourmatch::detail {

/// The default distance within which an edge counts as seen, with the model at this scale.
double outline_tolerance(const Contour& model, const Contour& scene, double scale);

class OutlineLocator final : public Locator {
 public:
  /// Both shapes must have edges. `tolerance` is in the scene's units, or none for the default.
  /// With `may_invert`, the model's solid may be a void of the scene.
  OutlineLocator(const Model& model, const Contour& scene, const Freedom& freedom,
                 std::optional<double> tolerance, bool may_invert = true);

  Point model_origin() const override { return model_.origin(); }
  Point scene_origin() const override { return scene_.origin(); }
  double radius() const override { return model_.radius(); }
  std::vector<Candidate> propose(const Least& least, std::span<const Placement> guesses,
                                 const Context& context) const override;
  Evidence weigh(const Candidate& candidate, const Weighing& weighing) const override;
  Located refine(const Candidate& candidate, std::span<const Candidate> others) const override;
  void resolve_ties(Located& located, std::optional<double> guessed_angle) const override;
  std::vector<Correspondence> correspondences(const Located& located) const override;
  Locators rectified(Motion motion, const Least& least, std::span<const Placement> guesses,
                     const Context& context) const override;

  /// The distance within which an edge counts as seen.
  double tolerance(const Placement& placement) const;
  /// The placement that fits best, however poorly, and after it a few that came near. Their ties
  /// are unresolved.
  std::vector<Located> finalists(std::span<const Placement> guesses, const Context& context) const;
  bool fits_better(const Located& a, const Located& b) const;

 private:
  Fit approach(std::span<const Sample> samples, const Candidate& candidate, double cutoff,
               int evaluations) const;
  /// The median distance of the few edges that hold a long part along its length; 0 for a stout
  /// one. They would be cut off as outliers by the median of all, which says nothing of that
  /// direction.
  double weakly_held_median(const Inliers& inliers, const Candidate& candidate) const;
  /// On all samples, with a cut-off that follows the noise down.
  Located polished(Candidate candidate, const Freedom& freedom) const;
  /// The share of the outline that is not seen, though nothing seems to hide it.
  double unexplained_share(const Candidate& candidate, const Inliers& inliers) const;

  Model taught_;
  const Contour& model_;
  const PointPairTable& table_;
  const Contour& scene_;
  Freedom freedom_;
  std::optional<double> tolerance_;
  bool may_invert_;
  std::vector<Sample> all_samples_;
  std::vector<Sample> few_samples_;
  std::vector<const NearSymmetry*> near_symmetries_;  ///< Those of an allowed handedness.
};

}  // namespace contourmatch::detail
