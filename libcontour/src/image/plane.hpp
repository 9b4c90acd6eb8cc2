// From a picture of any kind to the one plane of 256 levels that shows its parts best.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

#include "contourmatch/extract.hpp"

namespace contourmatch::detail {

struct Plane {
  cv::Mat1b grey;  ///< May share the picture's memory, so it is never written to.
  Foreground polarity = Foreground::automatic;  ///< Of the part in `grey`, if that is known.
  /// What to report, if `grey` is not the picture's brightness.
  Foreground source = Foreground::automatic;
  std::optional<double> threshold;  ///< The caller's, in the levels of `grey`.
  bool has_colour = false;          ///< The picture's colours may show more than `grey` does.
};

/// Alpha where it carries the shape, the difference from the background's colour where brightness
/// does not show the parts, and brightness otherwise.
Plane plane_of(const cv::Mat& picture, Foreground foreground, std::optional<double> threshold);

cv::Mat1b brightness_of(const cv::Mat& picture);

/// 255 where alpha is over half, and else 0. Empty if no pixel, or every pixel, is transparent.
cv::Mat1b opaque_pixels(const cv::Mat& picture);

}  // namespace contourmatch::detail
