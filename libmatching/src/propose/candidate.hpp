#pragma once

#include "refine/placement.hpp"

namespace contourmatch::detail {

/// Where a model may lie in a scene.
struct Candidate {
  Placement placement;
  bool inverted = false;  ///< The model's solid is a void of the scene, as on a backlight.
  double support = 0;     ///< The more, the likelier.
};

}  // namespace contourmatch::detail
