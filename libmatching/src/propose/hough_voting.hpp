#pragma once

#include "propose/candidate.hpp"
#include "propose/point_pair_features.hpp"
#include "support/context.hpp"

namespace contourmatch::detail {

/// Placements that pairs of the scene's edge points vote for, the best supported first. They are
/// good to about a tenth of the model's `radius`. The scale's range must be finite.
std::vector<Candidate> vote_for_poses(const PointPairTable& model, double radius,
                                      const Contour& scene, const Freedom& freedom,
                                      const Context& context);

}  // namespace contourmatch::detail
