#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

namespace contourmatch::detail {

/// The bytes of a PNG file. `picture` is grey, grey and alpha, BGR or BGRA, of 8 or 16 bits.
std::string encode_png(const cv::Mat& picture);

}  // namespace contourmatch::detail
