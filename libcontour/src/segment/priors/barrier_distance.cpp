#include "segment/priors/barrier_distance.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <opencv2/core.hpp>
#include <vector>

namespace contourmatch::detail {
namespace {

/// The highest and the lowest value on a path. A spare fourth channel lets the compiler keep a
/// pixel in one vector, as each step of a scan has to wait for the last.
struct Barrier {
  using Channels = std::array<float, 4>;
  Channels high;
  Channels low;

  /// Takes the path through a neighbour, in those channels where its range is smaller.
  Barrier extended(const Barrier& neighbour, const Channels& value) const {
    Barrier best;
    for (std::size_t i = 0; i < value.size(); ++i) {
      const float new_high = std::max(neighbour.high[i], value[i]);
      const float new_low = std::min(neighbour.low[i], value[i]);
      const bool gains = new_high - new_low < high[i] - low[i];
      best.high[i] = gains ? new_high : high[i];
      best.low[i] = gains ? new_low : low[i];
    }
    return best;
  }
};

Barrier::Channels channels_of(const cv::Vec3f& pixel) {
  return {pixel[0], pixel[1], pixel[2], 0};
}

}  // namespace

cv::Mat1f barrier_distance(const cv::Mat3f& picture) {
  constexpr int scans = 4;  // Down and up twice, for paths that have to wind.
  constexpr float unreached = 1e6;
  const int columns = picture.cols;
  const int rows = picture.rows;
  const cv::Rect inner(1, 1, columns - 2, rows - 2);
  std::vector<Barrier> barriers;
  barriers.reserve(picture.total());
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < columns; ++x) {
      const cv::Vec3f& value = picture(y, x);
      barriers.push_back(
          {channels_of(inner.contains(cv::Point(x, y)) ? cv::Vec3f::all(unreached) : value),
           channels_of(value)});
    }
  }
  for (int scan = 0; scan < scans; ++scan) {
    const int step = scan % 2 == 0 ? 1 : -1;
    for (int y = step > 0 ? 1 : rows - 2; y > 0 && y < rows - 1; y += step) {
      Barrier* const row = &barriers[static_cast<std::size_t>(y) * columns];
      for (int x = step > 0 ? 1 : columns - 2; x > 0 && x < columns - 1; x += step) {
        const Barrier::Channels value = channels_of(picture(y, x));
        row[x] = row[x].extended(row[x - step * columns], value).extended(row[x - step], value);
      }
    }
  }
  cv::Mat1f distances(picture.size());
  for (std::size_t i = 0; i < barriers.size(); ++i) {
    const auto& [high, low] = barriers[i];
    distances[0][i] = (high[0] - low[0]) + (high[1] - low[1]) + (high[2] - low[2]);
  }
  return distances;
}

}  // namespace contourmatch::detail
