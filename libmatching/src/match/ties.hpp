// The poses that fit as well as the best, and the choice among them.
#pragma once

#include <vector>

#include "refine/refiner.hpp"

namespace contourmatch::detail {

struct Ties {
  /// The best fit and those that tie with it: unmirrored ones first, each kind by how near its turn
  /// is to the preferred one.
  std::vector<Fit> fits;
  /// Every turn about this point fits alike. `fits` then holds only a few of the continuum.
  std::optional<Point> free_pivot;
};

/// `fits` are finished local optima, the best first, and `worst` is the Hausdorff distance at the
/// best. Two poses tie if they put either outline in the same place, at every point, within the
/// noise.
Ties find_ties(Refiner& refiner, const std::vector<Fit>& fits, double worst,
               double preferred_angle);

}  // namespace contourmatch::detail
