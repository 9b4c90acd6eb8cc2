#pragma once

#include <vector>

#include "model/outline.hpp"
#include "refine/placement.hpp"

namespace contourmatch::detail {

/// A placement of a model on itself that fits all but a small feature, such as a gear's keyway.
struct NearSymmetry {
  Placement placement;
  double deviation;  ///< The Hausdorff distance that it leaves; infinite if not measured.
};

/// All but the identity, mirrored ones too.
std::vector<NearSymmetry> near_symmetries_of(const Outline& model);

}  // namespace contourmatch::detail
