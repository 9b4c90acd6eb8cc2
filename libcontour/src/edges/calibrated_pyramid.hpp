#pragma once

#include "contourmatch/camera.hpp"
#include "support/picture_data.hpp"

namespace contourmatch::detail {

/// A pyramid on the work plane, of `pixels` that lie at `corner` in the camera's picture. Its
/// levels are rectified, for the search; the finest edges are measured in the pixels themselves.
std::unique_ptr<const Pyramid> build_calibrated_pyramid(const cv::Mat1b& pixels,
                                                        const cv::Mat1b& opaque, cv::Point corner,
                                                        const Calibration& calibration);

}  // namespace contourmatch::detail
