// The level of the ground across a picture, under uneven light.
#pragma once

#include <array>
#include <opencv2/core/mat.hpp>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

/// A level that varies smoothly over a picture: a polynomial in x and y, each scaled to [-1, 1].
struct Surface {
  static constexpr int max_degree = 4;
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
    return c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * c[4])));
  }

  Row row(double y) const;
  double at(Point point) const { return row(point.y).at(point.x); }
  /// gain * level + offset.
  Surface mapped(double gain, double offset) const;
};

/// A picture in small: each cell is the mean of a square of pixels.
struct Thumbnail {
  cv::Mat1f cells;
  int cell_size = 1;
  cv::Size picture_size;

  /// The picture's coordinate of the middle of a row or column of cells.
  double centre(int cell) const { return cell * cell_size + (cell_size - 1) / 2.0; }
};

struct Ground {
  Surface level;
  double scatter = 0;  ///< The standard deviation of the ground's cells about `level`.
};

/// The ground is the smooth surface that most of the picture's border lies on.
Ground fit_ground(const Thumbnail& thumbnail);

}  // namespace contourmatch::detail
