// The levels of part and background beside each stretch of an edge.
#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "image/intensities.hpp"
#include "trace/boundary.hpp"

namespace contourmatch::detail {

struct LocalIntensities {
  std::vector<double> halfway;  ///< For each crack, the mean of the two sides' levels.
  int reach = 0;                ///< How many pixels from the edge the blur has died away.
  double steepness = 0;         ///< The mean change of level over the three pixels at the edge.
};

/// Starts from the picture's `levels`, which rest on many more pixels, and departs from them only
/// where the pixels beside the edge differ by more than their noise explains. Noise in the levels
/// would otherwise move the edge more than the noise on the edge itself does.
LocalIntensities measure_local_intensities(const cv::Mat1b& grey, const std::vector<Crack>& cracks,
                                           const Intensities& intensities);

}  // namespace contourmatch::detail
