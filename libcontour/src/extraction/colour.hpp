// Parts that only their colour tells from the ground.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

#include "extraction/quantise.hpp"

namespace contourmatch::detail {

/// Brightness, as cv::cvtColor weighs blue, green and red. Grey keeps its value exactly.
inline double luma(const double* bgr) {
  return bgr[1] + 0.114 * (bgr[0] - bgr[1]) + 0.299 * (bgr[2] - bgr[1]);
}

/// Some thousands of evenly spread pixels, as doubles: the middle one of each square of `spacing`.
struct Sampling {
  cv::Mat pixels;
  int spacing = 1;
  cv::Size picture_size;
};

Sampling sample_pixels(const cv::Mat& picture);

struct ColourContrast {
  Reading distance;  ///< Of each pixel's colour from that of the ground at its place.
  bool is_lighter = false;
};

/// Nothing, if brightness shows the parts well. It is then the better guide, as cameras and JPEG
/// resolve it more finely than colour.
std::optional<ColourContrast> find_colour_contrast(const Sampling& sampling);

}  // namespace contourmatch::detail
