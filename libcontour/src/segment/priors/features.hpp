// A reduced copy of a photograph, and the maps on it by which outlines are proposed and judged.
#pragma once

#include <opencv2/core/mat.hpp>
#include <vector>

namespace contourmatch::detail {

/// From blue, green and red to brightness and two opponent colours. CIELAB is nearly linear in
/// sRGB, and these are its slopes at mid grey. Those of a and b are doubled, as shadow and shading
/// change colour far less than brightness.
inline const cv::Matx33f opponent_from_bgr{0.03F, 0.28F,  0.085F, 0.28F, -1.06F,
                                           0.78F, -1.09F, 0.81F,  0.28F};

struct Features {
  cv::Rect window;    ///< What they show of the photograph.
  cv::Point2d scale;  ///< The photograph's pixels to one here.
  cv::Mat3f colour;   ///< Opponent colours, slightly smoothed.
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
  /// Both count from the top left corner of the first pixel.
  cv::Point2d to_photograph(cv::Point2d place) const {
    return {window.x + scale.x * place.x, window.y + scale.y * place.y};
  }
  cv::Point2d from_photograph(cv::Point2d place) const {
    return {(place.x - window.x) / scale.x, (place.y - window.y) / scale.y};
  }
};

/// A gradient below this is noise. It is added before a ratio or a logarithm is taken.
inline constexpr float gradient_floor = 0.3F;

/// A smaller window has no room for a part with background round it.
inline constexpr int least_window_side = 16;

/// `photograph` is 8-bit grey, BGR or BGRA. The window is reduced to `max_pixels` or fewer.
Features features_of(const cv::Mat& photograph, cv::Rect window, double max_pixels);

}  // namespace contourmatch::detail
