// The level of the ground across a picture, under uneven light.
#pragma once

#include <algorithm>
#include <array>
#include <opencv2/core/mat.hpp>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

/// A level that varies smoothly over a picture: a polynomial in x and y, each scaled to [-1, 1].
struct Surface {
  static constexpr int max_degree = 6;
  using Coefficients = std::array<double, max_degree + 1>;

  /// The levels along one row of pixels.
  struct Row {
    Coefficients terms{};
    double scale = 0;

    double at(double x) const { return evaluate(terms, scale * x - 1); }
  };

  std::array<Coefficients, max_degree + 1> terms{};  ///< terms[i][j] multiplies x^i y^j.
  Point scale;                                       ///< 2 over the picture's width and height.

  static Surface constant(double level) { return {.terms = {{{level}}}}; }
  static double evaluate(const Coefficients& c, double t) {
    const double square = t * t;
    return c[0] + t * c[1] +
           square * (c[2] + t * c[3] + square * (c[4] + t * c[5] + square * c[6]));
  }

  Row row(double y) const;
  double at(Point point) const { return row(point.y).at(point.x); }
  /// gain * level + offset.
  Surface mapped(double gain, double offset) const;
};

/// A picture in small: each cell is the mean of a square of pixels.
struct Thumbnail {
  cv::Mat1f cells;  ///< Continuous.
  int cell_size = 1;
  cv::Size picture_size;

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

struct Ground {
  Surface level;
  double scatter = 0;  ///< The standard deviation of the ground's cells about `level`.

  /// How far from `level` a cell stands out: six deviations, as one in 10^9 does by chance, and
  /// more than rounding and compression leave on a flat ground.
  double least_departure() const { return std::max(6 * scatter, 3.0); }
};

/// The ground is the smooth surface that most of the picture's border lies on.
Ground fit_ground(const Thumbnail& thumbnail);

}  // namespace contourmatch::detail
