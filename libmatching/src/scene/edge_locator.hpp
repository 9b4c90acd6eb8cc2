// Locates a model's edges in a picture's pixels.
#pragma once

#include "refine/edge_fit.hpp"
#include "scene/locator.hpp"
#include "verify/pixel_evidence.hpp"

namespace contourmatch::detail {

class EdgeLocator final : public Locator {
 public:
  /// The model must have levels. If it surely lies near `expected`, nothing else is proposed.
  EdgeLocator(const EdgePair& pair, const SceneTones& tones, const Freedom& freedom,
              const std::optional<Placement>& expected = {})
      : pair_(pair), tones_(tones), freedom_(freedom), expected_(expected) {}

  Point model_origin() const override { return pair_.model.origin(); }
  Point scene_origin() const override { return {}; }
  double radius() const override { return pair_.model.radius(); }
  std::vector<Candidate> propose(const Least& least, std::span<const Placement> guesses,
                                 const Context& context) const override;
  Evidence weigh(const Candidate& candidate, const Weighing& weighing) const override;
  Located refine(const Candidate& candidate, std::span<const Candidate> others) const override;
  void resolve_ties(Located& located, std::optional<double> guessed_angle) const override;
  std::vector<Correspondence> correspondences(const Located& located) const override;
  Locators rectified(Motion motion, const Least& least, std::span<const Placement> guesses,
                     const Context& context) const override;

 private:
  Evidence weigh_as_told(const Placement& placement, const Weighing& weighing) const;
  Located located_by(const EdgeFit& fit) const;

  EdgePair pair_;
  SceneTones tones_;
  Freedom freedom_;
  std::optional<Placement> expected_;
};

}  // namespace contourmatch::detail
