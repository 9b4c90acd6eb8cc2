#include "image/thumbnail.hpp"

#include <cstdint>
#include <functional>
#include <numeric>
#include <opencv2/imgproc.hpp>
#include <vector>

namespace contourmatch::detail {
namespace {

template <int size>
Thumbnail shrink(const cv::Mat1b& grey) {
  Thumbnail thumbnail{cv::Mat1f(grey.rows / size, grey.cols / size), size, grey.size(), grey};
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

}  // namespace

Thumbnail thumbnail_of(const cv::Mat1b& grey) {
  constexpr int smallest_to_shrink = 96;
  return std::min(grey.rows, grey.cols) < smallest_to_shrink ? shrink<1>(grey) : shrink<4>(grey);
}

Thumbnail coarser(const Thumbnail& thumbnail) {
  constexpr int factor = 4;
  const cv::Size size(thumbnail.cells.cols / factor, thumbnail.cells.rows / factor);
  Thumbnail coarse{{}, thumbnail.cell_size * factor, thumbnail.picture_size};
  cv::resize(thumbnail.cells(cv::Rect({}, size * factor)), coarse.cells, size, 0, 0,
             cv::INTER_AREA);
  return coarse;
}

}  // namespace contourmatch::detail
