#include "extraction/levels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "extraction/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// Darkness is measured as a share of the ground's level, but of no level below this.
constexpr double darkest_ground = 32;

/// The ground's level is taken as constant over squares of this many pixels a side.
constexpr int tile_size = 16;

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
class Departures {
 public:
  void add(double departure, double distance, bool is_flat) {
    const int bin = std::min(cvRound(departure), bins - 1);
    ++counts_[bin];
    flat_counts_[bin] += is_flat ? 1 : 0;
    mass_ += distance;
  }

  /// The sum of the cells' distances from the ground, in levels.
  double mass() const { return mass_; }

  /// The median, with each cell weighed by its departure so that cells on an edge count for little.
  double typical() const {
    std::array<double, bins> weights{};
    for (int bin = 1; bin < bins; ++bin) {
      weights[bin] = weights[bin - 1] + static_cast<double>(bin) * counts_[bin];
    }
    return static_cast<double>(std::ranges::lower_bound(weights, weights.back() / 2) -
                               weights.begin());
  }

  /// The least departure, from `least_share` of the typical one up, at which many flat cells gather
  /// apart from the ground: a label, or a paler part. As a share of the typical one.
  double faintest(double least_share) const {
    constexpr double needs_no_care = 0.7;  // A threshold at half the typical keeps these anyway.
    constexpr double least_flat_share = 0.02;
    constexpr double least_cells = 8;
    constexpr double peak_over_valley = 4;
    const auto flat_between = [&](double from, double to) {
      return std::accumulate(&flat_counts_[cvRound(from)], &flat_counts_[cvRound(to)] + 1, 0.0);
    };
    const double usual = typical();
    const double enough = std::max(least_cells, least_flat_share * flat_between(0, bins - 1));
    for (int bin = cvCeil(least_share * usual); bin < needs_no_care * usual; ++bin) {
      const double peak = flat_between(bin, 1.2 * bin);
      const double valleys =
          flat_between(0.6 * bin, 0.85 * bin) + flat_between(1.3 * bin, 1.4 * bin);
      if (peak >= enough && peak > peak_over_valley * valleys) {
        return 1.1 * bin / usual;
      }
    }
    return 1;
  }

 private:
  static constexpr int bins = 256;
  std::array<int, bins> counts_{};
  std::array<int, bins> flat_counts_{};  ///< Of the cells that are like their four neighbours.
  double mass_ = 0;
};

/// The ground of a thumbnail, and what stands out from it.
struct Survey {
  Ground ground;
  Departures dark;       ///< In 255ths of the ground's level, as shading scales both alike.
  Departures light;      ///< In levels, as the ground may be black.
  double largest = 0;    ///< The largest distance from the ground.
  int exactly_flat = 0;  ///< The flat cells that stand out and have no noise, less those that have.
};

/// The surface's levels along a row of cells, in single precisionfor the sake of SIMD.
void levels_along(const Surface& surface, const Thumbnail& thumbnail, int row,
                  std::vector<float>& levels) {
  std::array<float, Surface::max_degree + 1> terms{};
  std::ranges::copy(surface.row(thumbnail.centre(row)).terms, terms.begin());
  const auto first = static_cast<float>(surface.scale.x * thumbnail.centre(0) - 1);
  const auto step = static_cast<float>(surface.scale.x * thumbnail.cell_size);
  const int columns = thumbnail.cells.cols;
  for (int column = 0; column < columns; ++column) {
    levels[column] = Surface::evaluate(terms, first + step * static_cast<float>(column));
  }
}

Survey survey_of(const Thumbnail& thumbnail) {
  Survey survey{fit_ground(thumbnail)};
  const auto limit = static_cast<float>(survey.ground.least_departure());
  const int columns = thumbnail.cells.cols;
  std::vector<float> levels(columns);
  for (int row = 0; row < thumbnail.cells.rows; ++row) {
    levels_along(survey.ground.level, thumbnail, row, levels);
    const float* cells = thumbnail.cells[row];
    for (int column = 0; column < columns; ++column) {
      const float distance = std::abs(cells[column] - levels[column]);
      if (distance <= limit) {
        continue;
      }
      survey.largest = std::max<double>(survey.largest, distance);
      const float relief = thumbnail.relief(row, column);
      const bool flat = relief <= limit;
      survey.exactly_flat += relief == 0 ? 1 : flat ? -1 : 0;
      if (cells[column] > levels[column]) {
        survey.light.add(distance, distance, flat);
      } else {
        survey.dark.add(255 * distance / std::max<double>(levels[column], darkest_ground), distance,
                        flat);
      }
    }
  }
  return survey;
}

Levels levels_from(const Survey& survey, Foreground wanted, Point middle) {
  // A side that was asked for counts as present if it has this share of the other's mass.
  constexpr double least_wanted_share = 0.01;
  // In a drawing or a mask every flat level is meant. In a photograph a faint one is a shadow, even
  // if the ground has been clipped to one level.
  const double least_faintness =
      survey.ground.scatter < 0.01 && survey.exactly_flat >= 0 ? 0.05 : 0.35;

  const Surface& ground = survey.ground.level;
  Levels levels{.ground = ground};
  levels.is_light = (wanted == Foreground::dark ? least_wanted_share : 1) * survey.light.mass() >
                    (wanted == Foreground::light ? least_wanted_share : 1) * survey.dark.mass();
  const Departures& side = levels.is_light ? survey.light : survey.dark;
  if (levels.is_light) {
    levels.part = ground.mapped(1, side.typical());
  } else if (ground.at(middle) < darkest_ground) {
    levels.part = ground.mapped(1, -side.typical() / 255 * darkest_ground);
  } else {
    levels.part = ground.mapped(1 - side.typical() / 255, 0);
  }
  if (wanted == (levels.is_light ? Foreground::dark : Foreground::light)) {
    levels.part_surrounds = true;
    std::swap(levels.ground, levels.part);
    levels.is_light = !levels.is_light;
  } else {
    levels.faintest = side.faintest(least_faintness);
  }
  return levels;
}

/// For a picture without a plain ground: the two classes of Otsu's threshold.
Levels split_in_two(const cv::Mat1b& grey, Foreground wanted) {
  cv::Mat1b light;
  cv::threshold(grey, light, 0, 255, cv::THRESH_OTSU);
  const double light_level = cv::mean(grey, light)[0];
  const bool is_mostly_dark = cv::countNonZero(light) < static_cast<double>(grey.total()) / 2;
  cv::bitwise_not(light, light);
  const double dark_level = cv::mean(grey, light)[0];
  const bool is_light =
      wanted == Foreground::automatic ? is_mostly_dark : wanted == Foreground::light;
  return {.ground = Surface::constant(is_light ? dark_level : light_level),
          .part = Surface::constant(is_light ? light_level : dark_level),
          .is_light = is_light,
          .is_guess = true};
}

}  // namespace

std::optional<Levels> estimate_levels(const cv::Mat1b& grey, Foreground wanted) {
  // What stands out by less than this many times the limit is only the tail of something fainter.
  constexpr double clearly = 2;
  constexpr int fewest_cells_to_coarsen = 48;
  // A ground that scatters this much, and this many times more than from pixel to pixel, is none.
  constexpr double busy_scatter = 8;
  constexpr double busy_over_noise = 2;

  const Thumbnail thumbnail = thumbnail_of(grey);
  Survey survey = survey_of(thumbnail);
  const double scatter = survey.ground.scatter;
  const double roughness = pixel_noise(grey);
  if (survey.largest < clearly * survey.ground.least_departure() &&
      std::min(thumbnail.cells.rows, thumbnail.cells.cols) >= fewest_cells_to_coarsen) {
    if (const Survey coarse = survey_of(coarser(thumbnail)); coarse.largest > 0) {
      survey = coarse;
    }
  }
  if (survey.largest == 0) {
    const bool is_busy = scatter > busy_scatter && scatter > busy_over_noise * roughness;
    return is_busy ? std::optional(split_in_two(grey, wanted)) : std::nullopt;
  }
  Levels levels = levels_from(survey, wanted, {grey.cols / 2.0, grey.rows / 2.0});
  // A part's fine pattern is rough too, but only noise shows in the ground's cells.
  levels.noise = std::min(roughness, 2 * thumbnail.cell_size * scatter);
  return levels;
}

cv::Mat1b mask_beyond(const cv::Mat1b& grey, const Levels& levels, double share, View view) {
  const auto middle_of_tile = [&](int corner, int first) {
    return corner + view.pixel_size * (first + tile_size / 2.0) - 0.5;
  };
  const std::uint8_t flip = levels.is_light ? 0 : 255;
  const int columns = grey.cols;
  cv::Mat1b mask(grey.size());
  std::vector<std::uint8_t> thresholds(static_cast<std::size_t>(columns) + tile_size);
  for (int y = 0; y < grey.rows; ++y) {
    if (y % tile_size == 0) {
      const Surface::Row ground = levels.ground.row(middle_of_tile(view.corner.y, y));
      const Surface::Row part = levels.part.row(middle_of_tile(view.corner.y, y));
      for (int x = 0; x < columns; x += tile_size) {
        const double middle = middle_of_tile(view.corner.x, x);
        const double level = ground.at(middle) + share * (part.at(middle) - ground.at(middle));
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
