// Values of any depth and range, as the 256 levels that the rest of the extraction works on.
#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <span>

namespace contourmatch::detail {

/// Turns row `y` of a picture, given as doubles channel by channel, into one value a pixel.
using Reading = std::function<void(int y, const double* channels, std::span<double> values)>;

/// Where `quantise` puts a threshold: values above it, and no others, get a level above this.
inline constexpr double quantised_threshold = 127.5;

/// Spreads the range of the values over the levels, a row at a time so that no deep copy is made.
/// A few wild pixels do not count toward the range. NaN and infinity take the value beside them,
/// unless they are the background of a part that has nothing else to show.
cv::Mat1b quantise(const cv::Mat& picture, const Reading& reading, std::optional<double> threshold);

}  // namespace contourmatch::detail
