// The level of the ground across a picture, under uneven light.
#pragma once

#include <algorithm>

#include "extraction/surface.hpp"
#include "extraction/thumbnail.hpp"

namespace contourmatch::detail {

struct Ground {
  Surface level;
  double scatter = 0;  ///< The standard deviation of the ground's cells about `level`.

  /// How far from `level` a cell stands out: six deviations, as one in 10^9 does by chance, and
  /// more than rounding and compression leave on a flat ground.
  double least_departure() const { return std::max(6 * scatter, 3.0); }
};

/// The ground is the smooth surface that most of the picture's border lies on.
Ground fit_ground(const Thumbnail& thumbnail);

}  // namespace contourmatch::detail
