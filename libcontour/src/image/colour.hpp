// Parts that only their colour tells from the background.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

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

  const double* pixel(std::size_t index) const {
    return pixels.ptr<double>() + index * pixels.channels();
  }
};

Sampling sample_pixels(const cv::Mat& picture);

/// Whether the samples of a picture of three or four channels have no colour.
bool is_grey(const Sampling& sampling);

/// A colour picture in 8 bits. It shares the memory of one that has no more.
cv::Mat as_bytes(const cv::Mat& picture);

struct ColourContrast {
  cv::Mat1b distance;  ///< Of each pixel's colour from that of the background at its place.
  bool is_lighter = false;
};

/// Nothing, if brightness shows the parts well. It is then the better guide, as cameras and JPEG
/// resolve it more finely than colour.
std::optional<ColourContrast> find_colour_contrast(const cv::Mat& picture,
                                                   const Sampling& sampling);

}  // namespace contourmatch::detail
