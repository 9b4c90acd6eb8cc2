#pragma once

#include "pose/placement.hpp"

namespace contourmatch::detail {

/// The leads under which a candidate is not promising, and is dropped. A few samples, before the
/// last refinement, may put a true copy far too low.
inline constexpr double promising_lead = -3;
inline constexpr double hopeless_lead = -7;

/// Where a model may lie in a scene.
struct Candidate {
  Placement placement;
  bool inverted = false;  ///< The model's solid is a void of the scene, as on a backlight.
  double support = 0;     ///< The more, the likelier.
  double lead = 0;  ///< Its log odds: first as Screening has them, and in full once it is weighed.
  double amount = 0;  ///< Of its evidence, once that has been weighed.
  /// It continues a track, and will be refined in any case, so a rough weighing serves until then.
  bool is_tracked = false;
};

}  // namespace contourmatch::detail
