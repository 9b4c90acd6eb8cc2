#include "segment/priors/rim.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace contourmatch::detail {

Rim::Rim(const LevelLine& line, const Features& features) {
  constexpr int max_samples = 160;  // A tenth of them still give a steady quantile.
  constexpr int tangent_span = 4;   // Corners to either side, which even out the stairs.
  const auto count = static_cast<int>(line.corners.size());
  // A line that stops a pixel short of the border is cut off all the same.
  const cv::Rect inner(2, 2, features.size().width - 3, features.size().height - 3);
  const int taken = std::min(count, max_samples);
  samples_.reserve(taken);
  strengths_.reserve(taken);
  for (int sample = 0; sample < taken; ++sample) {
    const int i = sample * count / taken;
    const cv::Point corner = line.corners[i];
    if (!inner.contains(corner)) {
      border_share_ += 1.0 / taken;
      continue;
    }
    const cv::Point2f tangent =
        line.corners[(i + tangent_span) % count] - line.corners[(i + count - tangent_span) % count];
    const cv::Point2f n =
        cv::Point2f(tangent.y, -tangent.x) / std::sqrt(std::max(tangent.dot(tangent), 1.0F));
    const float square = features.tensor(corner).dot({n.x * n.x, 2 * n.x * n.y, n.y * n.y});
    samples_.push_back({corner, n});
    strengths_.push_back(std::sqrt(std::max(square, 0.0F)));
  }
}

bool Rim::is_lighter_inside(const Features& features) const {
  constexpr float clear_of_blur = 3;
  const auto brightness = [&](float distance) {
    const std::vector<cv::Vec3f> colours = beside(features.colour, distance);
    return std::accumulate(colours.begin(), colours.end(), cv::Vec3f())[0];
  };
  return brightness(-clear_of_blur) > brightness(clear_of_blur);
}

}  // namespace contourmatch::detail
