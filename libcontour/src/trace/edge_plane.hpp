#pragma once

#include <opencv2/core/mat.hpp>

#include "image/intensities.hpp"

namespace contourmatch::detail {

/// The plane on which boundaries were traced, and on which their edges are to be located.
struct EdgePlane {
  cv::Mat1b grey;
  Intensities intensities;  ///< With the caller's threshold, both lie on it.
  cv::Point corner;         ///< Where `grey` lies in the picture.
};

}  // namespace contourmatch::detail
