#pragma once

#include <opencv2/core/mat.hpp>

namespace contourmatch::detail {

/// The picture less the thin dark bands that a scanner or a frame grabber leaves along the sides of
/// a light page. A page with nothing on it is left whole: it is a light part, tightly cropped.
cv::Rect inside_scanner_edge(const cv::Mat1b& grey);

}  // namespace contourmatch::detail
