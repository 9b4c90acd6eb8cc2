#pragma once

#include <opencv2/core/mat.hpp>
#include <string>

namespace contourmatch::detail {

/// The bytes of a PNG file. `picture` is grey, grey and alpha, BGR or BGRA, of 8 or 16 bits.
std::string encode_png(const cv::Mat& picture);

/// The bytes of a JPEG file, fine enough for thin coloured lines. `picture` is 8-bit BGR.
std::string encode_jpeg(const cv::Mat& picture);

}  // namespace contourmatch::detail
