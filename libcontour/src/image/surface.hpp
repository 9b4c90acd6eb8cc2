#pragma once

#include <array>
#include <span>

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
  template <typename Real>
  static Real evaluate(const std::array<Real, max_degree + 1>& c, Real t) {
    const Real square = t * t;
    return c[0] + t * c[1] +
           square * (c[2] + t * c[3] + square * (c[4] + t * c[5] + square * c[6]));
  }

  Row row(double y) const;
  /// The levels at x = first, first + step and so on, in single precision for the sake of SIMD.
  void along_row(double y, double first, double step, std::span<float> levels) const;
  double at(Point point) const { return row(point.y).at(point.x); }
  /// gain * level + offset.
  Surface mapped(double gain, double offset) const;
};

/// The least-squares Surface through levels that are added row by row.
class SurfaceFit {
 public:
  SurfaceFit(Point scale, int degree) : scale_(scale), degree_(degree) {}

  void add(double x, double level) {
    double power = 1;
    for (int i = 0; i <= 2 * degree_; ++i) {
      row_moments_[i] += power;
      row_level_moments_[i] += power * level;
      power *= scale_.x * x - 1;
    }
  }
  /// The levels added since the last call lie at `y`.
  void end_row(double y);
  Surface solve() const;

 private:
  static constexpr int power_count = 2 * Surface::max_degree + 1;
  using Sums = std::array<double, power_count>;

  Point scale_;
  int degree_;
  Sums row_moments_{};                             ///< Of x^i.
  Sums row_level_moments_{};                       ///< Of level x^i.
  std::array<Sums, power_count> moments_{};        ///< Of x^i y^j.
  std::array<Sums, power_count> level_moments_{};  ///< Of level x^i y^j.
};

}  // namespace contourmatch::detail
