// A reduced copy of a photograph, and the maps on it by which outlines are proposed and judged.
#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

#include "image/viewport.hpp"

namespace contourmatch::detail {

struct Features {
  Viewport viewport;
  cv::Mat3f colour;  ///< Opponent colours, slightly smoothed.
  /// At the pixels' corners: xx, xy and yy of the colour structure tensor (Di Zenzo, 1986).
  cv::Mat3f tensor;
  cv::Mat1f gradient;   ///< The size of the colour gradient.
  cv::Mat1f departure;  ///< The Mahalanobis distance from a smooth background fitted to the border.
  cv::Mat1f barrier;    ///< The minimum barrier distance from the border.
  /// Values run from 0 to `top_level`. A part may be high or low on each of the first, which are
  /// brightness and colours. It is high on the others.
  std::vector<cv::Mat1b> signed_planes;
  std::vector<cv::Mat1b> distance_planes;

  cv::Size size() const { return colour.size(); }
};

/// A gradient below this is noise. It is added before a ratio or a logarithm is taken.
inline constexpr float gradient_floor = 0.3F;

/// `photograph` is 8-bit grey, BGR or BGRA.
Features features_of(const cv::Mat& photograph, const Viewport& viewport);

}  // namespace contourmatch::detail
