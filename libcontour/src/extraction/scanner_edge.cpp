#include "extraction/scanner_edge.hpp"

#include <algorithm>
#include <array>
#include <opencv2/core.hpp>
#include <vector>

#include "extraction/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// A band is no thicker than this share of the picture's shorter side.
constexpr double max_thickness = 0.03;

/// A band is darker than this share of the page's level.
constexpr double dark_level = 0.5;

/// Parts may cover this share of the page's rim, just inside the bands.
constexpr double max_covered_share = 0.15;

/// A band runs along at least this share of its side. A skewed page leaves a wedge.
constexpr double least_length = 0.3;

constexpr int sides = 4;
constexpr int max_samples = 64;

/// Levels along the top, bottom, left or right side, `depth` in, short of the corners' `margin`.
std::vector<int> line_of(const cv::Mat1b& grey, int side, int depth, int margin) {
  const bool is_row = side < 2;
  const int across = side % 2 == 0 ? depth : (is_row ? grey.rows : grey.cols) - 1 - depth;
  const int length = (is_row ? grey.cols : grey.rows) - 2 * margin;
  std::vector<int> levels(std::min(length, max_samples));
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const int along = margin + static_cast<int>(i * (length - 1) / (levels.size() - 1));
    levels[i] = is_row ? grey(across, along) : grey(along, across);
  }
  return levels;
}

double share_below(const std::vector<int>& levels, double limit) {
  const auto count = std::ranges::count_if(levels, [&](int level) { return level < limit; });
  return static_cast<double>(count) / static_cast<double>(levels.size());
}

/// Whether a pixel well inside the page is clearly darker than it.
bool has_content(const cv::Mat1b& page, double level) {
  constexpr double faintest = 0.8;
  double darkest = 0;
  cv::minMaxIdx(page, &darkest);
  return darkest < faintest * level;
}

}  // namespace

cv::Rect inside_scanner_edge(const cv::Mat1b& grey) {
  const cv::Rect whole({}, grey.size());
  const int margin = static_cast<int>(max_thickness * std::min(grey.rows, grey.cols));
  if (margin == 0) {
    return whole;
  }
  std::array<std::vector<int>, sides> rims;
  std::vector<int> rim;
  for (int side = 0; side < sides; ++side) {
    rims[side] = line_of(grey, side, margin, margin);
    rim.insert(rim.end(), rims[side].begin(), rims[side].end());
  }
  const double page = median(rim);
  const double dark = dark_level * page;
  if (share_below(rim, dark) > max_covered_share) {
    return whole;
  }

  std::array<int, sides> depths{};
  for (int side = 0; side < sides; ++side) {
    const double covered = share_below(rims[side], dark);
    const auto band_share = [&](int depth) {
      return share_below(line_of(grey, side, depth, margin), dark) - covered;
    };
    if (band_share(0) >= least_length) {
      while (depths[side] < margin && band_share(depths[side]) > 0) {
        ++depths[side];
      }
      ++depths[side];  // The band's blur.
    }
  }
  const auto [top, bottom, left, right] = depths;
  const cv::Rect inside(left, top, grey.cols - left - right, grey.rows - top - bottom);
  const cv::Rect core(2 * margin, 2 * margin, grey.cols - 4 * margin, grey.rows - 4 * margin);
  return inside != whole && has_content(grey(core), page) ? inside : whole;
}

}  // namespace contourmatch::detail
