#include "segment/priors/features.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "image/background.hpp"
#include "image/statistics.hpp"
#include "segment/priors/barrier_distance.hpp"
#include "segment/priors/level_lines.hpp"

namespace contourmatch::detail {
namespace {

/// The logarithms of red over green and of yellow over blue, which a shadow hardly changes. The
/// third channel is zero.
cv::Mat3f colour_ratios(const cv::Mat3f& bgr) {
  constexpr float dark_noise = 8;  // Keeps the ratios of black from being all noise.
  constexpr float gain = 40;       // Makes them about as large as the opponent colours at mid grey.
  cv::Mat3f ratios = bgr + cv::Scalar::all(dark_noise);
  cv::log(ratios, ratios);
  cv::transform(ratios, ratios, gain * cv::Matx33f(0, -1, 1, -1, 0.5, 0.5, 0, 0, 0));
  return ratios;
}

cv::Mat3f structure_tensor(const cv::Mat3f& colour) {
  cv::Mat3f padded;
  cv::copyMakeBorder(colour, padded, 1, 1, 1, 1, cv::BORDER_REPLICATE);
  cv::Mat3f tensor(colour.rows + 1, colour.cols + 1);
  for (int y = 0; y < tensor.rows; ++y) {
    const cv::Vec3f* const above = padded[y];
    const cv::Vec3f* const below = padded[y + 1];
    for (int x = 0; x < tensor.cols; ++x) {
      const cv::Vec3f falling = below[x + 1] - above[x];
      const cv::Vec3f rising = above[x + 1] - below[x];
      const cv::Vec3f along_x = (falling + rising) * 0.5F;
      const cv::Vec3f along_y = (falling - rising) * 0.5F;
      tensor(y, x) = {along_x.dot(along_x), along_x.dot(along_y), along_y.dot(along_y)};
    }
  }
  return tensor;
}

cv::Mat1f weighted_sum(const cv::Mat3f& channels, cv::Matx13f weights) {
  cv::Mat1f sum;
  cv::transform(channels, sum, weights);
  return sum;
}

cv::Mat1f root_of(const cv::Mat1f& values) {
  cv::Mat1f roots;
  cv::sqrt(values, roots);
  return roots;
}

cv::Mat1f gradient_of(const cv::Mat3f& tensor) {
  cv::Mat1f size = root_of(weighted_sum(tensor, {1, 0, 1}));
  cv::blur(size, size, {2, 2}, {0, 0});
  return size(cv::Rect(0, 0, size.cols - 1, size.rows - 1));
}

/// Each pixel's colour, less that of the background there.
cv::Mat3f residuals_of(const cv::Mat3f& colour) {
  constexpr int degree = 2;  // A higher one bends to fit clutter, and then misses the middle.
  std::array<cv::Mat1f, 3> channels;
  cv::split(colour, channels.data());
  std::vector<float> row(colour.cols);
  for (cv::Mat1f& channel : channels) {
    const Surface level = fit_background({channel, 1, channel.size()}, degree).level;
    for (int y = 0; y < channel.rows; ++y) {
      level.along_row(y, 0, 1, row);
      std::transform(row.begin(), row.end(), channel[y], channel[y],
                     [](float expected, float value) { return value - expected; });
    }
  }
  cv::Mat3f residuals;
  cv::merge(channels.data(), channels.size(), residuals);
  return residuals;
}

/// The covariance of the residuals along the border, but for those of parts that reach it.
cv::Matx33f border_covariance(const cv::Mat3f& residuals) {
  constexpr float inlier_over_median = 5;  // Of the squares: 99% of a Gaussian in three dimensions.
  std::vector<cv::Vec3f> samples;
  for (const cv::Mat3f& side : {residuals.row(0), residuals.row(residuals.rows - 1),
                                residuals.col(0), residuals.col(residuals.cols - 1)}) {
    samples.insert(samples.end(), side.begin(), side.end());
  }
  std::vector<float> squares(samples.size());
  std::ranges::transform(samples, squares.begin(), [](const cv::Vec3f& r) { return r.dot(r); });
  const float limit = inlier_over_median * median(squares);
  std::erase_if(samples, [&](const cv::Vec3f& r) { return r.dot(r) > limit; });
  cv::Matx33f sum;
  for (const cv::Vec3f& sample : samples) {
    sum += sample * sample.t();
  }
  return sum * (1.0F / static_cast<float>(samples.size()));
}

cv::Mat1f background_distance(const cv::Mat3f& colour) {
  constexpr float least_variance = 1;  // A just noticeable difference.
  cv::Mat3f residuals = residuals_of(colour);
  cv::Vec3f variances;
  cv::Matx33f axes;
  cv::eigen(border_covariance(residuals), variances, axes);
  cv::transform(residuals, residuals, axes);
  const auto weight = [&](int axis) { return 1 / (variances[axis] + least_variance); };
  return root_of(weighted_sum(residuals.mul(residuals), {weight(0), weight(1), weight(2)}));
}

/// Spreads the values over the levels, unless they are all alike.
void add_plane(const cv::Mat1f& values, std::vector<cv::Mat1b>& planes) {
  constexpr double wild_share = 0.001;  // Glints would take up most of the levels.
  constexpr float least_range = 0.5;
  constexpr int sample_step = 3;
  std::vector<float> samples;
  for (int y = 0; y < values.rows; y += sample_step) {
    for (int x = y / sample_step % sample_step; x < values.cols; x += sample_step) {
      samples.push_back(values(y, x));
    }
  }
  const float low = quantile(samples, wild_share);
  const float range = quantile(std::move(samples), 1 - wild_share) - low;
  if (range < least_range) {
    return;
  }
  const double gain = (top_level + 1.0) / range;
  cv::Mat1b plane;
  values.convertTo(plane, CV_8U, gain, -gain * low - 0.5);
  planes.push_back(cv::min(plane, top_level));
}

cv::Mat3f smoothed(const cv::Mat3f& picture, double deviation) {
  cv::Mat3f result;
  cv::GaussianBlur(picture, result, {}, deviation);
  return result;
}

/// Unsharp masking of the brightness. The soft edge of a shadow all but vanishes, and a sharp edge
/// stays. What is left of the mean level keeps a wide part in one piece.
cv::Mat3f sharpened(const cv::Mat3f& colour) {
  constexpr double softness = 2.5;  // In pixels; 4 does as well.
  constexpr double share = 0.85;    // At 0.65 the shadows of screws are back.
  cv::Mat1f brightness;
  cv::extractChannel(colour, brightness, 0);
  cv::Mat1f mean;
  cv::GaussianBlur(brightness, mean, {}, softness);
  cv::Mat3f result = colour.clone();
  cv::insertChannel(brightness - share * mean, result, 0);
  return result;
}

}  // namespace

Features features_of(const cv::Mat& photograph, const Viewport& viewport) {
  constexpr double smoothing = 0.75;  // In pixels. It calms noise, and a leaf's stalk still shows.
  const cv::Mat3f bgr = smoothed(reduced(photograph, viewport), smoothing);

  Features features{viewport};
  cv::transform(bgr, features.colour, opponent_from_bgr);
  const cv::Mat3f detail = sharpened(features.colour);
  features.tensor = structure_tensor(detail);
  features.gradient = gradient_of(features.tensor);
  features.departure = background_distance(features.colour);
  features.barrier = barrier_distance(features.colour);

  std::array<cv::Mat1f, 3> channels;
  cv::split(detail, channels.data());
  for (const cv::Mat1f& channel : channels) {
    add_plane(channel, features.signed_planes);
  }
  std::vector distances{features.gradient, features.departure, features.barrier};
  if (photograph.channels() > 1) {
    distances.push_back(background_distance(colour_ratios(bgr)));
  }
  for (const cv::Mat1f& distance : distances) {
    // The root puts more levels near the background, where a faint stretch of the outline lies.
    add_plane(root_of(distance), features.distance_planes);
  }
  return features;
}

}  // namespace contourmatch::detail
