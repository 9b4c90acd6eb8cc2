// One plate with a hole, and the means to picture it in many ways and to judge what is extracted.
#pragma once

#include <limits>
#include <opencv2/imgproc.hpp>

#include "contourmatch/distance.hpp"
#include "contourmatch/extract.hpp"
#include "synthetic.hpp"

namespace contourmatch::testing {

inline Shape plate() {
  const Path outer{{30.5, 40.25},   {210.5, 30.5},  {220.25, 100.5},
                   {120.5, 110.75}, {110.5, 170.5}, {40.75, 160.5}};
  return {.polygons = {{{outer, synthetic::circle({75, 80}, 16)}}}};
}

inline cv::Mat1f cover() {
  return synthetic::coverage(plate(), {260, 200});
}

inline cv::Mat1f blurred(const cv::Mat1f& levels, double deviation = 1) {
  cv::Mat1f result;
  cv::GaussianBlur(levels, result, {}, deviation);
  return result;
}

/// A picture whose pixel (x, y) is level(x, y), and Gaussian noise.
template <typename Level>
cv::Mat1b paint(Level level, double noise = 0) {
  cv::RNG random(7);
  cv::Mat1b picture(200, 260);
  for (int y = 0; y < picture.rows; ++y) {
    for (int x = 0; x < picture.cols; ++x) {
      picture(y, x) = cv::saturate_cast<std::uint8_t>(level(x, y) + random.gaussian(noise));
    }
  }
  return picture;
}

inline cv::Mat1b with_levels(const cv::Mat1f& share, double background, double part,
                             double noise = 0) {
  return paint([&](int x, int y) { return background + (part - background) * share(y, x); }, noise);
}

/// Infinite if nothing was found.
inline double error_of(const Shape& found, const Shape& truth = plate(),
                       Metric metric = Metric::hausdorff) {
  return found.empty() ? std::numeric_limits<double>::infinity()
                       : distance(found, truth, {.metric = metric}).value;
}

inline double error_in(const cv::Mat& picture, const ExtractOptions& options = {}) {
  return error_of(extract(picture, options).shape);
}

/// The outline of a block of pixels.
inline Path outline_of(cv::Rect block) {
  const Point corner{block.x - 0.5, block.y - 0.5};
  const Point size{static_cast<double>(block.width), static_cast<double>(block.height)};
  return {corner, corner + Point{size.x, 0}, corner + size, corner + Point{0, size.y}};
}

// The plate's corners come out rounded, by its blur at the most.
inline constexpr double crisp_limit = 1;
inline constexpr double blurred_limit = 1.7;

}  // namespace contourmatch::testing
