#pragma once

#include <vector>

#include "contour/contour.hpp"
#include "pose/placement.hpp"

namespace contourmatch::detail {

/// A placement of a model on itself that fits all but a small feature, such as a gear's keyway.
struct NearSymmetry {
  /// A point of the model that the placement puts off the outline, and so tells it from none.
  struct DiscriminativePoint {
    Point point;
    double squared_distance;
  };

  Placement placement;
  std::vector<DiscriminativePoint> discriminative_points;
};

/// All of one handedness but the identity.
std::vector<NearSymmetry> near_symmetries_of(const Contour& model, bool mirrored);

/// The near-symmetric twins of `placement` whose discriminative points lie on the scene's edges
/// better than they would if it were right, the likeliest first. None counts as farther than
/// `cutoff`.
std::vector<Placement> better_twins(std::span<const NearSymmetry* const> symmetries,
                                    const Placement& placement, const Contour& scene,
                                    double cutoff);

}  // namespace contourmatch::detail
