// The level of the background across a picture, under uneven light.
#pragma once

#include <algorithm>

#include "image/surface.hpp"
#include "image/thumbnail.hpp"

namespace contourmatch::detail {

struct Background {
  Surface level;
  double scatter = 0;  ///< The standard deviation of the background's cells about `level`.

  /// How far from `level` a cell stands out: six deviations, as one in 10^9 does by chance, and
  /// more than rounding and compression leave on a flat background.
  double least_departure() const { return std::max(6 * scatter, 3.0); }
};

/// The background is the smooth surface that most of the picture's border lies on.
Background fit_background(const Thumbnail& thumbnail, int max_degree = Surface::max_degree);

}  // namespace contourmatch::detail
