#pragma once

#include "pose/placement.hpp"

namespace contourmatch::detail {

/// Where a model may lie in a scene.
struct Candidate {
  Placement placement;
  bool inverted = false;  ///< The model's solid is a void of the scene, as on a backlight.
  double support = 0;     ///< The more, the likelier.
  double lead = 0;  ///< Its log odds: first as Screening has them, and in full once it is weighed.
  double amount = 0;  ///< Of its evidence, once that has been weighed.
};

}  // namespace contourmatch::detail
