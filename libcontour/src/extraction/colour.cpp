#include "extraction/colour.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <opencv2/core.hpp>

#include "extraction/ground.hpp"

namespace contourmatch::detail {
namespace {

constexpr int colours = 3;

/// Brightness misses a difference of colour if it has less than this share of it. It has 0.58 of a
/// difference between greys, and 0.11 of that between yellow and white.
constexpr double least_luma_share = 0.25;

/// The share of all that stands out from the ground which brightness may miss.
constexpr double max_missed_share = 0.1;

/// Blue, green and red, scaled together to levels up to 255.
struct Channels {
  std::array<Thumbnail, colours> thumbnails;
  double gain = 0;
  bool is_grey = true;
};

Channels channels_of(const Sampling& sampling) {
  const int stride = sampling.pixels.channels();
  const auto known = [](double value) { return std::isfinite(value) ? value : 0; };
  const auto* const first = sampling.pixels.ptr<double>();
  const std::size_t count = sampling.pixels.total();
  Channels channels;
  double largest = 0;
  for (const double* pixel = first; pixel != first + count * stride; pixel += stride) {
    const auto [least, most] = std::minmax({known(pixel[0]), known(pixel[1]), known(pixel[2])});
    largest = std::max({largest, most, -least});
    channels.is_grey = channels.is_grey && least == most;
  }
  channels.gain = std::isnormal(255 / largest) ? 255 / largest : 0;
  for (int colour = 0; colour < colours && !channels.is_grey; ++colour) {
    cv::Mat1f cells(sampling.pixels.size());
    for (std::size_t i = 0; i < count; ++i) {
      cells[0][i] = static_cast<float>(channels.gain * known(first[i * stride + colour]));
    }
    channels.thumbnails[colour] = {cells, sampling.spacing, sampling.picture_size};
  }
  return channels;
}

std::array<Surface::Row, colours> rows_at(const std::array<Ground, colours>& grounds, double y) {
  return {grounds[0].level.row(y), grounds[1].level.row(y), grounds[2].level.row(y)};
}

Reading distance_from(const std::array<Ground, colours>& grounds, double gain, int stride) {
  return [=](int y, const double* pixel, std::span<double> values) {
    const auto rows = rows_at(grounds, y);
    for (std::size_t x = 0; x < values.size(); ++x, pixel += stride) {
      double sum = 0;
      for (int colour = 0; colour < colours; ++colour) {
        const double difference = gain * pixel[colour] - rows[colour].at(static_cast<double>(x));
        sum += difference * difference;
      }
      values[x] = std::sqrt(sum);
    }
  };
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

std::optional<ColourContrast> find_colour_contrast(const Sampling& sampling) {
  const Channels channels = channels_of(sampling);
  if (channels.is_grey) {
    return std::nullopt;
  }
  std::array<Ground, colours> grounds;
  std::ranges::transform(channels.thumbnails, grounds.begin(), fit_ground);
  const double limit = std::ranges::max(grounds, {}, &Ground::least_departure).least_departure();

  double total = 0;
  double missed = 0;
  double lightness = 0;
  const Thumbnail& grid = channels.thumbnails[0];
  for (int y = 0; y < grid.cells.rows; ++y) {
    const auto rows = rows_at(grounds, grid.centre(y));
    for (int x = 0; x < grid.cells.cols; ++x) {
      cv::Vec3d difference;
      for (int colour = 0; colour < colours; ++colour) {
        difference[colour] =
            channels.thumbnails[colour].cells(y, x) - rows[colour].at(grid.centre(x));
      }
      if (const double distance = cv::norm(difference); distance > limit) {
        total += distance;
        missed += std::abs(luma(difference.val)) < least_luma_share * distance ? distance : 0;
        lightness += luma(difference.val);
      }
    }
  }
  // A part too small to have been sampled may differ in any way, and the distance shows them all.
  if (missed < max_missed_share * total) {
    return std::nullopt;
  }
  return ColourContrast{distance_from(grounds, channels.gain, sampling.pixels.channels()),
                        lightness > 0};
}

}  // namespace contourmatch::detail
