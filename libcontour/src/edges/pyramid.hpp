#pragma once

#include <opencv2/core/mat.hpp>

#include "support/picture_data.hpp"

namespace contourmatch::detail {

/// Of `plane`, whose first pixel lies at `origin`. `opaque` is 0 or 255, or empty.
std::unique_ptr<const Pyramid> build_pyramid(const cv::Mat1b& plane, const cv::Mat1b& opaque,
                                             Point origin, double pitch);

}  // namespace contourmatch::detail
