// A window of a photograph at a reduced size.
#pragma once

#include <opencv2/core/mat.hpp>

namespace contourmatch::detail {

/// Places count from the top left corner of the first pixel, here and in the photograph.
struct Viewport {
  cv::Rect window;  ///< In the photograph.
  cv::Size size;

  /// A smaller window has no room for a part with background round it.
  static constexpr int least_side = 16;

  /// Shows `window`, less a few last rows and columns, in about `max_pixels` or fewer.
  static Viewport of(cv::Rect window, double max_pixels);

  /// The photograph's pixels to one here.
  cv::Point2d scale() const {
    return {1.0 * window.width / size.width, 1.0 * window.height / size.height};
  }
  cv::Point2d to_photograph(cv::Point2d place) const {
    return {window.x + scale().x * place.x, window.y + scale().y * place.y};
  }
  cv::Point2d from_photograph(cv::Point2d place) const {
    return {(place.x - window.x) / scale().x, (place.y - window.y) / scale().y};
  }
  /// The pixels here of a box that meets the window: at least one, however small that is.
  cv::Rect from_photograph(cv::Rect box) const;
  cv::Rect to_photograph(const cv::Rect2d& box) const {
    return {to_photograph(box.tl()), to_photograph(box.br())};
  }
};

/// From blue, green and red to brightness and two opponent colours. CIELAB is nearly linear in
/// sRGB, and these are its slopes at mid grey. Those of a and b are doubled, as shadow and shading
/// change colour far less than brightness.
inline const cv::Matx33f opponent_from_bgr{0.03F, 0.28F,  0.085F, 0.28F, -1.06F,
                                           0.78F, -1.09F, 0.81F,  0.28F};

/// The mean over each of the viewport's pixels, as BGR. `photograph` is 8-bit grey, BGR or BGRA.
cv::Mat3f reduced(const cv::Mat& photograph, const Viewport& viewport);

/// A map of one viewport, interpolated at the pixels of another. Beyond its window it is zero.
cv::Mat resampled(const cv::Mat& map, const Viewport& from, const Viewport& to);

/// From each pixel's centre to the mask's outline; positive inside.
cv::Mat1f signed_distance(const cv::Mat1b& mask);

}  // namespace contourmatch::detail
