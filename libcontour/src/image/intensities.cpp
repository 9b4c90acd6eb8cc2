#include "image/intensities.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "image/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// Darkness is measured as a share of the background's level, but of no level below this.
constexpr double darkest_background = 32;

/// The background's level is taken as constant over squares of this many pixels a side.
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

/// How many cells stand out from the background toward one side, by how far they do.
class Departures {
 public:
  void add(double departure, double distance, bool is_flat) {
    const int bin = std::min(cvRound(departure), bins - 1);
    ++counts_[bin];
    flat_counts_[bin] += is_flat ? 1 : 0;
    mass_ += distance;
  }

  /// The sum of the cells' distances from the background, in levels.
  double mass() const { return mass_; }

  bool is_mostly_edges() const {
    constexpr int most_cells_per_flat = 10;
    return most_cells_per_flat * std::reduce(flat_counts_.begin(), flat_counts_.end()) <
           std::reduce(counts_.begin(), counts_.end());
  }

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
  /// apart from the background: a label, or a paler part. As a share of the typical one.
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

/// The background of a thumbnail, and what stands out from it.
struct Survey {
  Background background;
  Departures dark;       ///< In 255ths of the background's level, as shading scales both alike.
  Departures light;      ///< In levels, as the background may be black.
  double largest = 0;    ///< The largest distance from the background.
  int cells = 0;         ///< That stand out.
  int exactly_flat = 0;  ///< The flat cells that stand out and have no noise, less those that have.
};

Survey survey_of(const Thumbnail& thumbnail) {
  Survey survey{fit_background(thumbnail)};
  const auto limit = static_cast<float>(survey.background.least_departure());
  const int columns = thumbnail.cells.cols;
  std::vector<float> levels(columns);
  for (int row = 0; row < thumbnail.cells.rows; ++row) {
    survey.background.level.along_row(thumbnail.centre(row), thumbnail.centre(0),
                                      thumbnail.cell_size, levels);
    const float* cells = thumbnail.cells[row];
    for (int column = 0; column < columns; ++column) {
      const float distance = std::abs(cells[column] - levels[column]);
      if (distance <= limit) {
        continue;
      }
      ++survey.cells;
      survey.largest = std::max<double>(survey.largest, distance);
      const float relief = thumbnail.relief(row, column);
      const bool flat = relief <= limit;
      survey.exactly_flat += relief == 0 ? 1 : flat ? -1 : 0;
      if (cells[column] > levels[column]) {
        survey.light.add(distance, distance, flat);
      } else {
        survey.dark.add(255 * distance / std::max<double>(levels[column], darkest_background),
                        distance, flat);
      }
    }
  }
  return survey;
}

Intensities intensities_from(const Survey& survey, Foreground wanted, Point middle) {
  // A side that was asked for counts as present if it has this share of the other's mass.
  constexpr double least_wanted_share = 0.01;
  // In a drawing or a mask every flat level is meant. In a photograph a faint one is a shadow, even
  // if the background has been clipped to one level.
  const bool is_drawing = survey.background.scatter < 0.01 && survey.exactly_flat >= 0;
  constexpr double least_flat_share = 0.2;  // The rest may lie on edges.
  const double least_faintness = is_drawing ? 0.05 : 0.35;

  const Surface& background = survey.background.level;
  Intensities intensities{
      .background = background,
      .is_drawing = is_drawing,
      .has_flat_tones = is_drawing && survey.exactly_flat > least_flat_share * survey.cells};
  intensities.is_light =
      (wanted == Foreground::dark ? least_wanted_share : 1) * survey.light.mass() >
      (wanted == Foreground::light ? least_wanted_share : 1) * survey.dark.mass();
  const Departures& side = intensities.is_light ? survey.light : survey.dark;
  if (intensities.is_light) {
    intensities.part = background.mapped(1, side.typical());
  } else if (background.at(middle) < darkest_background) {
    intensities.part = background.mapped(1, -side.typical() / 255 * darkest_background);
  } else {
    intensities.part = background.mapped(1 - side.typical() / 255, 0);
  }
  if (wanted == (intensities.is_light ? Foreground::dark : Foreground::light)) {
    intensities.part_surrounds = true;
    std::swap(intensities.background, intensities.part);
    intensities.is_light = !intensities.is_light;
  } else {
    intensities.faintest = side.faintest(least_faintness);
    intensities.is_fine = side.is_mostly_edges();
  }
  return intensities;
}

}  // namespace

IntensityEstimate estimate_intensities(const cv::Mat1b& grey, Foreground wanted) {
  // What stands out by less than this many times the limit is only the tail of something fainter.
  constexpr double clearly = 2;
  constexpr int fewest_cells_to_coarsen = 48;
  // A texture scatters by this many levels, and by twice what its pixels' noise leaves in a cell.
  constexpr double least_texture = 1.5;
  constexpr double texture_over_noise = 2;

  const Thumbnail thumbnail = thumbnail_of(grey);
  Survey survey = survey_of(thumbnail);
  const double scatter = survey.background.scatter;
  const double roughness = pixel_noise(grey);
  if (survey.largest < clearly * survey.background.least_departure() &&
      std::min(thumbnail.cells.rows, thumbnail.cells.cols) >= fewest_cells_to_coarsen) {
    if (const Survey coarse = survey_of(coarser(thumbnail)); coarse.largest > 0) {
      survey = coarse;
    }
  }
  const bool is_textured =
      scatter > std::max(least_texture, texture_over_noise * roughness / thumbnail.cell_size);
  if (survey.largest == 0) {
    return {.is_textured = is_textured};
  }
  Intensities intensities = intensities_from(survey, wanted, {grey.cols / 2.0, grey.rows / 2.0});
  // A part's fine pattern is rough too, but only noise shows in the background's cells.
  intensities.noise = std::min(roughness, 2 * thumbnail.cell_size * scatter);
  return {intensities, is_textured};
}

Surface part_from_pixels(const cv::Mat1b& grey, const Intensities& intensities) {
  constexpr int samples = 2048;
  constexpr std::size_t fewest_in_part = 64;
  constexpr double clear_of_edges = 0.6;  // A quantile: edges make up the lower ones.
  std::vector<double> shares;
  cv::RNG random;  // A grid could fall in step with the pattern.
  for (int i = 0; i < samples; ++i) {
    const int x = random.uniform(0, grey.cols);
    const int y = random.uniform(0, grey.rows);
    const Point place{1.0 * x, 1.0 * y};
    const double share = intensities.toward_part() *
                         (grey(y, x) - intensities.background.at(place)) /
                         std::max(intensities.contrast(place), 1.0);
    if (share > 0.5) {
      shares.push_back(share);
    }
  }
  if (shares.size() < fewest_in_part) {
    return intensities.part;
  }
  const Point middle{grey.cols / 2.0, grey.rows / 2.0};
  const double beyond = std::max(quantile(std::move(shares), clear_of_edges) - 1, 0.0);
  return intensities.part.mapped(1,
                                 beyond * intensities.toward_part() * intensities.contrast(middle));
}

cv::Mat1b mask_beyond(const cv::Mat1b& grey, const Intensities& intensities, double share) {
  const auto middle_of_tile = [](int first) { return first + (tile_size - 1) / 2.0; };
  const std::uint8_t flip = intensities.is_light ? 0 : 255;
  const int columns = grey.cols;
  cv::Mat1b mask(grey.size());
  std::vector<std::uint8_t> thresholds(static_cast<std::size_t>(columns) + tile_size);
  for (int y = 0; y < grey.rows; ++y) {
    if (y % tile_size == 0) {
      const Surface::Row background = intensities.background.row(middle_of_tile(y));
      const Surface::Row part = intensities.part.row(middle_of_tile(y));
      for (int x = 0; x < columns; x += tile_size) {
        const double middle = middle_of_tile(x);
        const double level =
            background.at(middle) + share * (part.at(middle) - background.at(middle));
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
