// Canny's edges (1986) as sub-pixel chains (Grompone von Gioi and Randall, 2017), with thresholds
// from the picture itself.
#pragma once

#include <opencv2/core/mat.hpp>

#include "support/picture_data.hpp"

namespace contourmatch::detail {

Raster raster_of(const cv::Mat1b& plane);

/// In pixels. Only where `mask` is not zero, unless it is empty.
TracedEdges canny_chains(const cv::Mat1b& plane, const cv::Mat1b& mask);

}  // namespace contourmatch::detail
