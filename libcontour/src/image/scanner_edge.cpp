#include "image/scanner_edge.hpp"

#include <algorithm>
#include <array>
#include <opencv2/core.hpp>
#include <vector>

#include "image/statistics.hpp"

namespace contourmatch::detail {
namespace {

/// A band is no thicker than this share of the picture's shorter side.
constexpr double max_thickness = 0.03;

/// Dark all round, it may as well be the background of a light plate, and must be thinner still.
constexpr double max_frame_thickness = 0.012;
constexpr double max_frame_pixels = 7;

/// A band is darker than this share of the page's level, by some levels more.
constexpr double dark_level = 0.9;
constexpr double least_difference = 6;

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

bool is_darker(int level, int than) {
  return level < dark_level * than - least_difference;
}

/// By what share of its length a line is darker than the `rim` of the page, beyond what noise does.
double band_share(const std::vector<int>& line, const std::vector<int>& rim) {
  double balance = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    balance += (is_darker(line[i], rim[i]) ? 1 : 0) - (is_darker(rim[i], line[i]) ? 1 : 0);
  }
  return balance / static_cast<double>(line.size());
}

/// The share of its longest unbroken dark stretch. A row of cut parts has only short ones.
double longest_stretch(const std::vector<int>& line, const std::vector<int>& rim) {
  int longest = 0;
  int run = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    run = is_darker(line[i], rim[i]) ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest / static_cast<double>(line.size());
}

/// How many lines of a side a band and its blur take up.
int band_depth(const cv::Mat1b& grey, int side, const std::vector<int>& rim, int margin) {
  const std::vector<int> outermost = line_of(grey, side, 0, margin);
  if (band_share(outermost, rim) < least_length ||
      longest_stretch(outermost, rim) < least_length / 2) {
    return 0;
  }
  int depth = 1;
  while (depth < margin && band_share(line_of(grey, side, depth, margin), rim) > 0) {
    ++depth;
  }
  return depth + 1;
}

/// Whether a pixel well inside the page is clearly darker than it.
bool has_content(const cv::Mat1b& page, double level) {
  constexpr double faintest = 0.7;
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
  const auto covered = std::ranges::count_if(rim, [&](int level) { return level < page / 2; });
  if (static_cast<double>(covered) > max_covered_share * static_cast<double>(rim.size())) {
    return whole;
  }

  std::array<int, sides> depths{};
  for (int side = 0; side < sides; ++side) {
    depths[side] = band_depth(grey, side, rims[side], margin);
  }
  if (std::ranges::min(depths) >
      std::max(max_frame_pixels, max_frame_thickness * std::min(grey.rows, grey.cols))) {
    return whole;
  }
  const auto [top, bottom, left, right] = depths;
  const cv::Rect inside(left, top, grey.cols - left - right, grey.rows - top - bottom);
  const cv::Rect core(2 * margin, 2 * margin, grey.cols - 4 * margin, grey.rows - 4 * margin);
  return inside != whole && has_content(grey(core), page) ? inside : whole;
}

}  // namespace contourmatch::detail
