#include "image/viewport.hpp"

#include <algorithm>
#include <cmath>

#include "opencv_geometry.hpp"

namespace contourmatch::detail {

Viewport Viewport::of(cv::Rect window, double max_pixels) {
  const double scale = std::max(1.0, std::sqrt(window.area() / max_pixels));
  // Sides that can be halved again and again are reduced fastest.
  const int block = 1 << std::ilogb(std::min<double>(scale, std::min(window.width, window.height)));
  window.width -= window.width % block;
  window.height -= window.height % block;
  const auto side = [&](int pixels) {
    return std::clamp<int>(cvRound(pixels / scale), least_side, INT16_MAX - 1);
  };
  return {window, {side(window.width), side(window.height)}};
}

cv::Rect Viewport::from_photograph(cv::Rect box) const {
  const cv::Point first = from_photograph(box.tl());
  const cv::Point end = from_photograph(box.br());
  const cv::Point corner(std::clamp(first.x, 0, size.width - 1),
                         std::clamp(first.y, 0, size.height - 1));
  return {corner, cv::Point(std::clamp(end.x, corner.x + 1, size.width),
                            std::clamp(end.y, corner.y + 1, size.height))};
}

cv::Mat3f reduced(const cv::Mat& photograph, const Viewport& viewport) {
  cv::Mat pixels = photograph(viewport.window);
  while (pixels.cols % 2 == 0 && pixels.rows % 2 == 0 && pixels.cols >= 2 * viewport.size.width &&
         pixels.rows >= 2 * viewport.size.height) {
    // Halving is a fast path of OpenCV's.
    cv::resize(pixels, pixels, pixels.size() / 2, 0, 0, cv::INTER_AREA);
  }
  cv::Mat small;
  cv::resize(pixels, small, viewport.size, 0, 0,
             pixels.cols < viewport.size.width ? cv::INTER_CUBIC : cv::INTER_AREA);
  if (small.channels() != 3) {
    cv::cvtColor(small, small, small.channels() == 1 ? cv::COLOR_GRAY2BGR : cv::COLOR_BGRA2BGR);
  }
  return cv::Mat3f(small);
}

cv::Mat resampled(const cv::Mat& map, const Viewport& from, const Viewport& to) {
  const cv::Point2d centre(0.5, 0.5);
  const cv::Point2d first = from.from_photograph(to.to_photograph(centre)) - centre;
  const cv::Matx23d motion(to.scale().x / from.scale().x, 0, first.x, 0,
                           to.scale().y / from.scale().y, first.y);
  // The outermost pixels are repeated once, so that what touches the border still does.
  cv::Mat padded;
  cv::copyMakeBorder(map, padded, 1, 1, 1, 1, cv::BORDER_REPLICATE | cv::BORDER_ISOLATED);
  cv::Mat result;
  cv::warpAffine(padded, result, motion + cv::Matx23d(0, 0, 1, 0, 0, 1), to.size,
                 cv::INTER_LINEAR | cv::WARP_INVERSE_MAP);
  return result;
}

cv::Mat1f signed_distance(const cv::Mat1b& mask) {
  cv::Mat1f inward;
  cv::Mat1f outward;
  cv::distanceTransform(mask, inward, cv::DIST_L2, cv::DIST_MASK_3);
  cv::distanceTransform(mask == 0, outward, cv::DIST_L2, cv::DIST_MASK_3);
  cv::Mat1f distance = inward - outward + 0.5;
  cv::subtract(distance, 1, distance, mask);
  return distance;
}

}  // namespace contourmatch::detail
