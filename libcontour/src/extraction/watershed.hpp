#pragma once

#include <opencv2/core/mat.hpp>

#include "extraction/levels.hpp"

namespace contourmatch::detail {

/// Redraws `mask` within `window`, along the steepest edges between sure ground and sure part.
/// Every bright patch that sharp edges enclose becomes a hole, so highlights are still to be told.
void snap_to_edges(const cv::Mat1b& grey, const Levels& levels, cv::Rect window, cv::Mat1b& mask);

}  // namespace contourmatch::detail
