#include "image/quantise.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

namespace contourmatch::detail {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double max_byte = 255;

/// Beyond this a value counts as infinite, so that differences stay finite.
constexpr double max_value = 1e300;

bool is_known(double value) {
  return std::abs(value) < max_value;
}

struct Range {
  double low = infinity;
  double high = -infinity;

  double width() const { return high - low; }
};

struct ValueRanges {
  Range all;
  Range lasting;  ///< Of the values that three pixels in a row reach, as hot pixels do not.
  double unknown_share = 0;
  double unknown_border_share = 0;
  int first_known_row = -1;
};

class Rows {
 public:
  Rows(const cv::Mat& picture, const Reading& reading)
      : picture_(picture), reading_(reading), values_(picture.cols) {}

  /// Valid until the next call.
  std::span<double> read(int y) {
    picture_.row(y).convertTo(channels_, CV_64F);
    reading_(y, channels_.ptr<double>(), values_);
    return values_;
  }

 private:
  const cv::Mat& picture_;
  const Reading& reading_;
  cv::Mat channels_;
  std::vector<double> values_;
};

/// Gives each unknown value the nearest known one in its row. Returns how many there were.
std::size_t fill_gaps(std::span<double> values) {
  std::size_t count = 0;
  for (auto gap = std::ranges::find_if_not(values, is_known); gap != values.end();) {
    const auto end = std::find_if(gap, values.end(), is_known);
    count += end - gap;
    if (count < values.size()) {
      const double left = gap == values.begin() ? *end : gap[-1];
      const double right = end == values.end() ? left : *end;
      std::fill(std::fill_n(gap, (end - gap) / 2, left), end, right);
    }
    gap = std::find_if_not(end, values.end(), is_known);
  }
  return count;
}

ValueRanges survey_of(Rows& rows, cv::Size size) {
  ValueRanges survey;
  for (int y = 0; y < size.height; ++y) {
    const std::span<double> values = rows.read(y);
    const int unknown_ends = int{!is_known(values.front())} + int{!is_known(values.back())};
    const auto unknown = static_cast<double>(fill_gaps(values));
    const bool is_outermost = y == 0 || y + 1 == size.height;
    survey.unknown_share += unknown / size.width / size.height;
    survey.unknown_border_share +=
        (is_outermost ? unknown : unknown_ends) / (2.0 * size.width + 2.0 * size.height);
    if (unknown == size.width) {
      continue;
    }
    survey.first_known_row = survey.first_known_row < 0 ? y : survey.first_known_row;
    Range all = survey.all;
    Range lasting = survey.lasting;
    double older = values[0];
    double old = values[std::min<std::size_t>(1, values.size() - 1)];
    for (const double value : values.subspan(std::min<std::size_t>(2, values.size() - 1))) {
      const double least = std::min({older, old, value});
      const double most = std::max({older, old, value});
      all = {std::min(all.low, least), std::max(all.high, most)};
      lasting = {std::min(lasting.low, most), std::max(lasting.high, least)};
      older = std::exchange(old, value);
    }
    survey.all = all;
    survey.lasting = lasting;
  }
  return survey;
}

/// The values that become levels 0 and 255.
Range range_to_spread(const ValueRanges& survey) {
  Range range = survey.all;
  if (const double margin = survey.lasting.width() / 2; margin > 0) {
    range = {std::max(range.low, survey.lasting.low - margin),
             std::min(range.high, survey.lasting.high + margin)};
  }
  // Shading scales the levels about black, so black stays 0 where that costs little.
  constexpr double max_lost_share = 0.5;
  if (range.low > 0 && range.low < max_lost_share * range.high) {
    range.low = 0;
  }
  return range;
}

}  // namespace

cv::Mat1b quantise(const cv::Mat& picture, const Reading& reading,
                   std::optional<double> threshold) {
  Rows rows(picture, reading);
  const ValueRanges survey = survey_of(rows, picture.size());
  cv::Mat1b levels(picture.size(), 0);
  if (survey.first_known_row < 0) {
    return levels;
  }
  // As in a depth map, or a cut-out. A picture that was turned has unknown corners, but fewer.
  const bool is_background_unknown = !threshold && survey.unknown_border_share > 0.5 &&
                                     (survey.unknown_share > 0.5 || survey.all.width() == 0);
  const Range range = range_to_spread(survey);
  const double width =
      threshold ? 2 * std::max(range.high - *threshold, *threshold - range.low) : range.width();
  const double gain = max_byte / std::max(width, 1 / max_value);
  const double origin = threshold ? *threshold : range.low;
  const double base = threshold ? quantised_threshold : 0;

  for (int y = 0; y < picture.rows; ++y) {
    const std::span<double> values =
        rows.read(is_background_unknown ? y : std::max(y, survey.first_known_row));
    if (is_background_unknown) {
      std::ranges::transform(values, levels[y],
                             [](double value) { return is_known(value) ? 255 : 0; });
    } else if (fill_gaps(values) == values.size()) {
      levels.row(y - 1).copyTo(levels.row(y));
    } else {
      // Rounded from the top down, so that a value on the threshold falls below it.
      std::ranges::transform(values, levels[y], [=](double value) {
        const double level = std::clamp(base + gain * (value - origin), 0.0, max_byte);
        return static_cast<std::uint8_t>(255 - static_cast<int>(max_byte + 0.5 - level));
      });
    }
  }
  return levels;
}

}  // namespace contourmatch::detail
