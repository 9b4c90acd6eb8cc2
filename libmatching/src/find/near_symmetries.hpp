#pragma once

#include <vector>

#include "model/outline.hpp"
#include "refine/placement.hpp"

namespace contourmatch::detail {

/// A placement of a model on itself that fits all but a small feature, such as a gear's keyway.
struct NearSymmetry {
  /// A point of the model that the placement puts off the outline, and so tells it from none.
  struct Telltale {
    Point point;
    double squared_distance;
  };

  Placement placement;
  /// The Hausdorff distance that it leaves; infinite if that is more than noise.
  double deviation;
  std::vector<Telltale> telltales;
};

/// All of one handedness but the identity.
std::vector<NearSymmetry> near_symmetries_of(const Outline& model, bool mirrored);

}  // namespace contourmatch::detail
