#include "edges/colour_axis.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "image/colour.hpp"
#include "image/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// An edge is shown in full by an axis that keeps this share of its strongest channel's step.
constexpr double ample_share = 0.25;
/// Cameras and JPEG resolve brightness more finely, so another axis must show this much more.
constexpr double least_gain = 1.2;

double largest_channel(const cv::Vec3d& step) {
  return cv::norm(step, cv::NORM_INF);
}

/// The strong steps of colour between pixels, in a small copy.
std::vector<cv::Vec3d> colour_steps(const cv::Mat& picture) {
  constexpr double side = 160;
  const double factor = std::min(1.0, side / std::max(picture.cols, picture.rows));
  cv::Mat small;
  cv::resize(as_bytes(picture), small,
             {cvCeil(factor * picture.cols), cvCeil(factor * picture.rows)}, 0, 0, cv::INTER_AREA);
  const auto colour = [&](int x, int y) {
    const std::uint8_t* pixel = small.ptr(y, x);
    return cv::Vec3d(pixel[0], pixel[1], pixel[2]);
  };
  std::vector<cv::Vec3d> steps;
  std::vector<double> sizes;
  for (int y = 0; y + 2 < small.rows; ++y) {
    for (int x = 0; x + 2 < small.cols; ++x) {
      for (const cv::Vec3d& other : {colour(x + 2, y), colour(x, y + 2)}) {
        sizes.push_back(largest_channel(steps.emplace_back(other - colour(x, y))));
      }
    }
  }
  const double weak = quantile(std::move(sizes), 0.995) / 3;
  std::erase_if(steps, [&](const cv::Vec3d& step) { return largest_channel(step) <= weak; });
  return steps;
}

}  // namespace

std::optional<ColourAxis> best_colour_axis(const cv::Mat& picture) {
  const std::vector<cv::Vec3d> steps = colour_steps(picture);
  const auto shown_by = [&](const cv::Vec3d& axis) {
    double shown = 0;
    for (const cv::Vec3d& step : steps) {
      shown += std::min(std::abs(axis.dot(step)), ample_share * largest_channel(step));
    }
    return shown;
  };
  std::optional<ColourAxis> best;
  double most = least_gain * shown_by({0.114, 0.587, 0.299});
  // Each axis with weights of -1, 0 and 1, in one of its two directions.
  for (int digits = 14; digits < 27; ++digits) {
    cv::Vec3d axis = cv::Vec3i(digits / 9 - 1, digits / 3 % 3 - 1, digits % 3 - 1);
    axis /= cv::norm(axis, cv::NORM_L1);
    if (const double shown = shown_by(axis); shown > most) {
      most = shown;
      best = {axis[0], axis[1], axis[2]};
    }
  }
  return best;
}

cv::Mat1b project_colours(const cv::Mat& picture, const ColourAxis& axis) {
  cv::Mat1d weights(1, picture.channels() + 1, 0.0);
  for (int channel = 0; channel < 3; ++channel) {
    weights(channel) = axis[channel];
    weights(picture.channels()) -= 255 * std::min(axis[channel], 0.0);
  }
  cv::Mat1b plane;
  cv::transform(as_bytes(picture), plane, weights);
  return plane;
}

}  // namespace contourmatch::detail
