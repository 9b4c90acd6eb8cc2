// Locates a model at one place where it may lie at a slant. The scene is rectified there, so that
// the model lies in it by a similarity, and is weighed and told from its twins as any other is.
// Only the last refinement works on the scene itself.
#pragma once

#include "refine/tilted_icp.hpp"
#include "scene/locator.hpp"

namespace contourmatch::detail {

/// The scene about one candidate, with its slant undone.
struct Rectification {
  Homography warp;                         ///< From that view to the scene.
  std::shared_ptr<const void> view;        ///< Whatever `locator` refers to.
  std::unique_ptr<const Locator> locator;  ///< Of the model in that view, at one scale.
  /// What the evidence's `log_places` and `amount` lack, as the view is only a part of the scene.
  double more_log_places = 0;
  double amount_factor = 1;
};

/// What is asked of a kind of scene.
struct Slants {
  TiltFreedom freedom;
  /// The view in which the model lies by `placement`. A rough one serves only for a rough weighing.
  std::function<Rectification(const Homography& warp, const Placement& placement, bool is_rough)>
      rectify;
  std::function<PolishedTilt(const TiltCandidate&)> polish;
};

/// A locator for each place that `candidates`, the best first, make promising.
Locators rectified_locators(std::span<const TiltCandidate> candidates, const Slants& slants,
                            const Least& least, const Context& context);

}  // namespace contourmatch::detail
