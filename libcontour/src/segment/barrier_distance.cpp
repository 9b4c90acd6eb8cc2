#include "segment/barrier_distance.hpp"

#include <cstddef>
#include <opencv2/core.hpp>
#include <vector>

namespace contourmatch::detail {
namespace {

/// The channels of a pixel side by side, as each step of a scan has to wait for the last.
using Channels = float __attribute__((vector_size(16)));

/// The highest and the lowest value on a path.
struct Barrier {
  Channels high;
  Channels low;

  /// Takes the path through a neighbour, in those channels where its range is smaller.
  void extend(const Barrier& neighbour, Channels value) {
    const Channels new_high = neighbour.high > value ? neighbour.high : value;
    const Channels new_low = neighbour.low < value ? neighbour.low : value;
    const auto gains = new_high - new_low < high - low;
    high = gains ? new_high : high;
    low = gains ? new_low : low;
  }
};

Channels channels_of(const cv::Vec3f& pixel) {
  return Channels{pixel[0], pixel[1], pixel[2], 0};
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
      const Channels value = channels_of(picture(y, x));
      barriers.push_back({inner.contains({x, y}) ? value + unreached : value, value});
    }
  }
  for (int scan = 0; scan < scans; ++scan) {
    const int step = scan % 2 == 0 ? 1 : -1;
    for (int y = step > 0 ? 1 : rows - 2; y > 0 && y < rows - 1; y += step) {
      Barrier* const row = &barriers[static_cast<std::size_t>(y) * columns];
      for (int x = step > 0 ? 1 : columns - 2; x > 0 && x < columns - 1; x += step) {
        const Channels value = channels_of(picture(y, x));
        row[x].extend(row[x - step * columns], value);
        row[x].extend(row[x - step], value);
      }
    }
  }
  cv::Mat1f distances(picture.size());
  for (std::size_t i = 0; i < barriers.size(); ++i) {
    const Channels range = barriers[i].high - barriers[i].low;
    distances[0][i] = range[0] + range[1] + range[2];
  }
  return distances;
}

}  // namespace contourmatch::detail
