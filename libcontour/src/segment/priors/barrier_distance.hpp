#pragma once

#include <opencv2/core/mat.hpp>

namespace contourmatch::detail {

/// Summed over the channels, the least range of values on a path from each pixel to the picture's
/// border: the minimum barrier distance, by the raster scans of Zhang et al. (2015). It is small on
/// whatever runs out of the picture, such as a table's edge, however that differs from the rest.
cv::Mat1f barrier_distance(const cv::Mat3f& picture);

}  // namespace contourmatch::detail
