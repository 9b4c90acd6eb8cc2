#include "image/colour.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numbers>
#include <opencv2/core.hpp>
#include <span>
#include <vector>

#include "image/background.hpp"

namespace contourmatch::detail {
namespace {

constexpr int colour_channels = 3;
constexpr double max_distance = 255 * std::numbers::sqrt3;  // From black to white.

/// Brightness misses a difference of colour if it has less than this share of it. It has 0.58 of a
/// difference between greys, and 0.11 of that between yellow and white.
constexpr double least_luma_share = 0.25;

/// The share of all that stands out from the background which brightness may miss.
constexpr double max_missed_share = 0.1;

/// The map from a picture's values to bytes.
struct ByteScale {
  double gain = 1;
  double offset = 0;
};

double known(double value) {
  return std::isfinite(value) ? value : 0;
}

/// Black stays 0 unless values are negative, as the ratios of colours would change otherwise.
ByteScale byte_scale(const cv::Mat& picture, const Sampling& sampling) {
  if (picture.depth() == CV_8U) {
    return {};
  }
  double least = 0;
  double most = 0;
  for (std::size_t i = 0; i < sampling.pixels.total(); ++i) {
    for (const double value : std::span(sampling.pixel(i), colour_channels)) {
      least = std::min(least, known(value));
      most = std::max(most, known(value));
    }
  }
  const double gain = std::isnormal(255 / (most - least)) ? 255 / (most - least) : 0;
  return {gain, -gain * least};
}

/// Blue, green and red.
std::array<Thumbnail, colour_channels> channels_of(const Sampling& sampling, ByteScale scale) {
  std::array<Thumbnail, colour_channels> channels;
  for (int colour = 0; colour < colour_channels; ++colour) {
    cv::Mat1f cells(sampling.pixels.size());
    for (std::size_t i = 0; i < cells.total(); ++i) {
      cells[0][i] =
          static_cast<float>(scale.gain * known(sampling.pixel(i)[colour]) + scale.offset);
    }
    channels[colour] = {cells, sampling.spacing, sampling.picture_size};
  }
  return channels;
}

std::array<Surface::Row, colour_channels> rows_at(
    const std::array<Background, colour_channels>& backgrounds, double y) {
  return {backgrounds[0].level.row(y), backgrounds[1].level.row(y), backgrounds[2].level.row(y)};
}

cv::Mat1b distance_from(const std::array<Background, colour_channels>& backgrounds,
                        const cv::Mat& bytes, double gain) {
  constexpr int band = 4;  // Rows over which the background is taken as constant.
  cv::Mat1b distance(bytes.size());
  cv::Mat1f expected(colour_channels, bytes.cols);
  cv::Mat1f sums(1, bytes.cols);
  std::vector<cv::Mat> channels;
  for (int y = 0; y < bytes.rows; ++y) {
    for (int colour = 0; colour < colour_channels && y % band == 0; ++colour) {
      backgrounds[colour].level.along_row(y + (band - 1) / 2.0, 0, 1,
                                          std::span(expected[colour], bytes.cols));
    }
    cv::split(bytes.row(y), channels);
    float* const sum = sums[0];
    std::fill_n(sum, bytes.cols, 0);
    for (int colour = 0; colour < colour_channels; ++colour) {
      const std::uint8_t* const value = channels[colour].ptr();
      const float* const level = expected[colour];
      for (int x = 0, columns = bytes.cols; x < columns; ++x) {
        const float difference = static_cast<float>(value[x]) - level[x];
        sum[x] += difference * difference;
      }
    }
    cv::sqrt(sums, sums);
    sums.convertTo(distance.row(y), CV_8U, gain);
  }
  return distance;
}

}  // namespace

Sampling sample_pixels(const cv::Mat& picture) {
  constexpr int samples_a_side = 48;
  // Odd, so that each square has a middle pixel.
  const int spacing = std::min(picture.rows, picture.cols) / samples_a_side | 1;
  cv::Mat pixels(picture.rows / spacing, picture.cols / spacing, picture.type());
  for (int y = 0; y < pixels.rows; ++y) {
    for (int x = 0; x < pixels.cols; ++x) {
      std::memcpy(pixels.ptr(y, x),
                  picture.ptr(y * spacing + spacing / 2, x * spacing + spacing / 2),
                  picture.elemSize());
    }
  }
  pixels.convertTo(pixels, CV_64F);
  return {pixels, spacing, picture.size()};
}

bool is_grey(const Sampling& sampling) {
  for (std::size_t i = 0; i < sampling.pixels.total(); ++i) {
    const double* const pixel = sampling.pixel(i);
    if (known(pixel[0]) != known(pixel[1]) || known(pixel[1]) != known(pixel[2])) {
      return false;
    }
  }
  return true;
}

cv::Mat as_bytes(const cv::Mat& picture) {
  if (picture.depth() == CV_8U) {
    return picture;
  }
  const ByteScale scale = byte_scale(picture, sample_pixels(picture));
  cv::Mat bytes;
  picture.convertTo(bytes, CV_8U, scale.gain, scale.offset);
  return bytes;
}

std::optional<ColourContrast> find_colour_contrast(const cv::Mat& picture,
                                                   const Sampling& sampling) {
  const std::array<Thumbnail, colour_channels> channels =
      channels_of(sampling, byte_scale(picture, sampling));
  std::array<Background, colour_channels> backgrounds;
  std::ranges::transform(channels, backgrounds.begin(),
                         [](const Thumbnail& channel) { return fit_background(channel); });
  const double limit =
      std::ranges::max(backgrounds, {}, &Background::least_departure).least_departure();

  double total = 0;
  double largest = 0;
  double missed = 0;
  double lightness = 0;
  const Thumbnail& grid = channels[0];
  for (int y = 0; y < grid.cells.rows; ++y) {
    const auto rows = rows_at(backgrounds, grid.centre(y));
    for (int x = 0; x < grid.cells.cols; ++x) {
      cv::Vec3d difference;
      for (int colour = 0; colour < colour_channels; ++colour) {
        difference[colour] = channels[colour].cells(y, x) - rows[colour].at(grid.centre(x));
      }
      if (const double distance = cv::norm(difference); distance > limit) {
        total += distance;
        largest = std::max(largest, distance);
        missed += std::abs(luma(difference.val)) < least_luma_share * distance ? distance : 0;
        lightness += luma(difference.val);
      }
    }
  }
  // A part too small to have been sampled may differ in any way, and the distance shows them all.
  if (missed < max_missed_share * total) {
    return std::nullopt;
  }
  // The samples may miss the largest distance, so it gets only half of the range.
  const double range = std::min(total > 0 ? 2 * largest : max_distance, max_distance);
  return ColourContrast{distance_from(backgrounds, as_bytes(picture), 255 / range), lightness > 0};
}

}  // namespace contourmatch::detail
