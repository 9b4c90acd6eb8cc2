// Salient-object detection by a network that the user gives, such as U2-Net (Qin et al., 2020).
#pragma once

#include <opencv2/core/mat.hpp>

#include "contourmatch/network.hpp"

namespace contourmatch::detail {

/// Each place's probability of being the object, from 0 to 1. The result has the network's own
/// resolution, and spans the whole photograph, which is 8-bit grey, BGR or BGRA; alpha is ignored.
/// A network that fails, or gives no mask, is an InputError that names its file.
cv::Mat1f saliency_of(const Network& network, const cv::Mat& photograph);

}  // namespace contourmatch::detail
