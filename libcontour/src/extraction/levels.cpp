#include "extraction/levels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "extraction/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// A cell stands out at this many standard deviations: one in 10^9 does so by chance.
constexpr double significant_deviations = 6;
constexpr double least_significant_level = 3;

/// Darkness is measured as a share of the ground's level, but of no level below this.
constexpr double darkest_ground = 32;

/// The ground's level is taken as constant over squares of this many pixels a side.
constexpr int tile_size = 16;

template <int size>
Thumbnail shrink(const cv::Mat1b& grey) {
  Thumbnail thumbnail{cv::Mat1f(grey.rows / size, grey.cols / size), size, grey.size()};
  const int columns = thumbnail.cells.cols;
  std::vector<std::uint16_t> sums(static_cast<std::size_t>(columns) * size);
  for (int row = 0; row < thumbnail.cells.rows; ++row) {
    std::ranges::fill(sums, 0);
    for (int y = row * size; y < (row + 1) * size; ++y) {
      std::transform(sums.begin(), sums.end(), grey[y], sums.begin(), std::plus());
    }
    float* cells = thumbnail.cells[row];
    for (int column = 0; column < columns; ++column) {
      const std::uint16_t* first = &sums[static_cast<std::size_t>(column) * size];
      cells[column] = static_cast<float>(std::accumulate(first, first + size, 0)) / (size * size);
    }
  }
  return thumbnail;
}

/// Cells of 4 by 4 pixels quarter the noise, and still show a part of the least area.
Thumbnail thumbnail_of(const cv::Mat1b& grey) {
  constexpr int smallest_to_shrink = 96;
  return std::min(grey.rows, grey.cols) < smallest_to_shrink ? shrink<1>(grey) : shrink<4>(grey);
}

/// The standard deviation of a pixel, from the differences between neighbours.
double pixel_noise(const cv::Mat1b& grey) {
  constexpr int stretches = 128;
  constexpr int max_length = 16;
  const int length = std::min(max_length, grey.cols - 1);
  std::vector<int> sums;
  for (int i = 0; i < stretches && length > 0; ++i) {
    // 49 / 128 is near the golden section, which spreads the stretches evenly.
    const auto column =
        static_cast<std::int64_t>(i * 49 % stretches) * (grey.cols - length) / stretches;
    const auto row = static_cast<std::int64_t>(i) * grey.rows / stretches;
    const std::uint8_t* pixels = grey[static_cast<int>(row)] + column;
    int sum = 0;
    for (int x = 0; x < length; ++x) {
      sum += std::abs(pixels[x + 1] - pixels[x]);
    }
    sums.push_back(sum);
  }
  // The mean absolute difference of two Gaussians is 2 / sqrt(pi) of their standard deviation.
  return median(sums) / (std::numbers::inv_sqrtpi * 2 * std::max(length, 1));
}

/// How many cells stand out from the ground toward one side, by how far they do.
struct Departures {
  static constexpr int bins = 256;
  std::array<double, bins> counts{};
  double mass = 0;  ///< The sum of their distances from the ground, in levels.

  void add(double bin, double distance) {
    counts[std::min(static_cast<int>(bin + 0.5), bins - 1)] += 1;
    mass += distance;
  }

  /// The median, with each cell weighed by its departure so that cells on an edge count for little.
  double typical() const {
    std::array<double, bins> weights{};
    for (int bin = 1; bin < bins; ++bin) {
      weights[bin] = weights[bin - 1] + bin * counts[bin];
    }
    return static_cast<double>(std::ranges::lower_bound(weights, weights.back() / 2) -
                               weights.begin());
  }
};

struct BothSides {
  Departures dark;   ///< In 255ths of the ground's level, as shading scales both alike.
  Departures light;  ///< In levels, as the ground may be black.
};

BothSides count_departures(const Thumbnail& thumbnail, const Ground& ground) {
  const double limit = std::max(significant_deviations * ground.scatter, least_significant_level);
  const int columns = thumbnail.cells.cols;
  BothSides sides;
  std::vector<float> levels(columns);
  for (int row = 0; row < thumbnail.cells.rows; ++row) {
    const Surface::Row surface = ground.level.row(thumbnail.centre(row));
    for (int column = 0; column < columns; ++column) {
      levels[column] = static_cast<float>(surface.at(thumbnail.centre(column)));
    }
    const float* cells = thumbnail.cells[row];
    for (int column = 0; column < columns; ++column) {
      const double departure = cells[column] - levels[column];
      if (departure > limit) {
        sides.light.add(departure, departure);
      } else if (departure < -limit) {
        sides.dark.add(-255 * departure / std::max<double>(levels[column], darkest_ground),
                       -departure);
      }
    }
  }
  return sides;
}

}  // namespace

std::optional<Levels> estimate_levels(const cv::Mat1b& grey, Foreground wanted) {
  // A side that was asked for counts as present if it has this share of the other's mass.
  constexpr double least_wanted_share = 0.01;

  const Thumbnail thumbnail = thumbnail_of(grey);
  const Ground ground = fit_ground(thumbnail);
  const auto [dark, light] = count_departures(thumbnail, ground);
  if (dark.mass + light.mass == 0) {
    return std::nullopt;
  }
  Levels levels{.ground = ground.level, .noise = pixel_noise(grey), .scatter = ground.scatter};
  levels.is_light = (wanted == Foreground::dark ? least_wanted_share : 1) * light.mass >
                    (wanted == Foreground::light ? least_wanted_share : 1) * dark.mass;
  const double middle = ground.level.at({grey.cols / 2.0, grey.rows / 2.0});
  if (levels.is_light) {
    levels.part = ground.level.mapped(1, light.typical());
  } else if (middle < darkest_ground) {
    levels.part = ground.level.mapped(1, -dark.typical() / 255 * darkest_ground);
  } else {
    levels.part = ground.level.mapped(1 - dark.typical() / 255, 0);
  }
  // What was asked for is what the border shows: the part runs round the picture.
  if (wanted == (levels.is_light ? Foreground::dark : Foreground::light)) {
    std::swap(levels.ground, levels.part);
    levels.is_light = !levels.is_light;
  }
  return levels;
}

cv::Mat1b mask_beyond(const cv::Mat1b& grey, const Levels& levels, double share) {
  constexpr double to_middle = (tile_size - 1) / 2.0;
  const std::uint8_t flip = levels.is_light ? 0 : 255;
  const int columns = grey.cols;
  cv::Mat1b mask(grey.size());
  std::vector<std::uint8_t> thresholds(static_cast<std::size_t>(columns) + tile_size);
  for (int y = 0; y < grey.rows; ++y) {
    if (y % tile_size == 0) {
      const Surface::Row ground = levels.ground.row(y + to_middle);
      const Surface::Row part = levels.part.row(y + to_middle);
      for (int x = 0; x < columns; x += tile_size) {
        const double level = std::lerp(ground.at(x + to_middle), part.at(x + to_middle), share);
        std::fill_n(&thresholds[x], tile_size,
                    static_cast<std::uint8_t>(std::clamp(level, 0.0, 255.0)));
      }
    }
    std::transform(grey[y], grey[y] + columns, thresholds.begin(), mask[y],
                   [flip](std::uint8_t pixel, std::uint8_t threshold) {
                     return static_cast<std::uint8_t>((pixel > threshold ? 255 : 0) ^ flip);
                   });
  }
  return mask;
}

}  // namespace contourmatch::detail
