#pragma once

#include <algorithm>
#include <cmath>
#include <opencv2/core/mat.hpp>

namespace contourmatch::detail {

/// A picture in small: each cell is the mean of a square of pixels.
struct Thumbnail {
  cv::Mat1f cells;  ///< Continuous.
  int cell_size = 1;
  cv::Size picture_size;
  cv::Mat1b picture;  ///< If given, its outermost pixels stand for the outermost cells in the fit.

  /// The picture's coordinate of the middle of a row or column of cells.
  double centre(int cell) const { return cell * cell_size + (cell_size - 1) / 2.0; }

  /// The largest difference between a cell and its four neighbours.
  float relief(int row, int column) const {
    const float* const cell = &cells(row, column);
    const auto step = [&](bool exists, int offset) {
      return exists ? std::abs(cell[offset] - *cell) : 0;
    };
    return std::max({step(column > 0, -1), step(column + 1 < cells.cols, 1),
                     step(row > 0, -cells.cols), step(row + 1 < cells.rows, cells.cols)});
  }
};

/// Cells of 4 by 4 pixels quarter the noise, and still show a part of the least area.
Thumbnail thumbnail_of(const cv::Mat1b& grey);

/// Cells of 16 by 16 pixels show a large part whose contrast is a fraction of the noise.
Thumbnail coarser(const Thumbnail& thumbnail);

}  // namespace contourmatch::detail
