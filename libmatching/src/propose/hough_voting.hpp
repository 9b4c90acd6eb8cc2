#pragma once

#include "propose/point_pair_features.hpp"
#include "refine/placement.hpp"

namespace contourmatch::detail {

/// Where a model may lie in a scene.
struct Candidate {
  Placement placement;
  bool inverted = false;  ///< The model's solid is a void of the scene, as on a backlight.
  double support = 0;     ///< The more, the likelier.
};

/// Placements that pairs of the scene's edge points vote for, the best supported first. They are
/// good to about a tenth of the model's `radius`. The scale's range must be finite.
std::vector<Candidate> propose(const PointPairTable& model, double radius, const Contour& scene,
                               const Freedom& freedom);

}  // namespace contourmatch::detail
