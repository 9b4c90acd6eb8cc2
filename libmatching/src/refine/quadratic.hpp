// A cost near one placement, as the solvers see it, and how it is summed from residuals.
#pragma once

#include <array>
#include <functional>

#include "refine/placement.hpp"

namespace contourmatch::detail {

/// Derivatives by the angle, the shift's x and y, and the logarithm of the scale.
using Row = std::array<double, 4>;

/// How fast a point at `arm` from the moving origin moves along `direction`, for each unknown.
inline Row motion_along(Point direction, Point arm) {
  return {cross(arm, direction), direction.x, direction.y, dot(arm, direction)};
}

struct Quadratic {
  double value = 0;  ///< A squared length.
  Row gradient{};
  std::array<Row, 4> hessian{};  ///< Gauss and Newton's estimate; only the lower triangle is set.
};

using Cost = std::function<Quadratic(const Placement&)>;

/// What a distance d costs.
struct Loss {
  enum class Kind {
    square,
    power,   ///< The squared p-norm: a smooth stand-in for the largest d².
    robust,  ///< Tukey's biweight: d² near 0, level beyond `length`.
  };
  Kind kind = Kind::square;
  double length = 1;  ///< The cut-off; for a power, a typical length, which keeps it in range.
  int exponent = 2;   ///< 4, 8 or 16, for a power.

  static Loss power(int exponent, double length) { return {Kind::power, length, exponent}; }
  static Loss robust(double cutoff) { return {Kind::robust, cutoff}; }
};

/// Sums the loss over pairs of points, one on each outline. As each pair is a nearest one, sliding
/// it along an outline changes nothing to first order, so the gradient may hold the pairs fixed.
class Residuals {
 public:
  explicit Residuals(const Loss& loss)
      : loss_(loss), per_squared_length_(1 / (loss.length * loss.length)) {}

  /// `arm` leads from the moving origin to the moving point, and `offset` from the fixed point to
  /// it. `normal` is the outline's, or zero where the nearest point is a corner and cannot slide.
  void add(Point arm, Point offset, Point normal, double weight) {
    const double squared = squared_norm(offset);
    const double pull = 2 * weight * add_loss(squared, weight);
    const Row slope = motion_along(offset, arm);
    for (std::size_t i = 0; i < 4; ++i) {
      sum_.gradient[i] += pull * slope[i];
    }
    if (normal != Point{}) {
      stiffen(motion_along(normal, arm), pull);
    } else {
      stiffen(motion_along({1, 0}, arm), pull);
      stiffen(motion_along({0, 1}, arm), pull);
    }
  }

  /// A point with no partner. It costs what any point beyond a robust loss's cut-off does.
  void add_outlier(double weight) { sum_.value += weight * loss_.length * loss_.length / 3; }

  /// Unless the loss is robust, the sum is divided by the scale. That measures in the geometric
  /// mean of the two shapes' units, where neither shrinking nor growing gains anything.
  Quadratic finish(double scale) const;

 private:
  /// Adds the loss of a squared distance, and gives its derivative by that.
  double add_loss(double squared, double weight) {
    if (loss_.kind == Loss::Kind::square) {
      sum_.value += weight * squared;
      return 1;
    }
    const double relative = squared * per_squared_length_;
    if (loss_.kind == Loss::Kind::robust) {
      const double room = std::max(1 - relative, 0.0);
      add_outlier(weight * (1 - room * room * room));
      return room * room;
    }
    double slope = 1;
    for (int reached = 2; reached < loss_.exponent; reached *= 2) {
      slope *= slope * relative;
    }
    sum_.value += weight * slope * squared;
    return slope;
  }

  void stiffen(const Row& row, double weight) {
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        sum_.hessian[i][j] += weight * row[i] * row[j];
      }
    }
  }

  Loss loss_;
  double per_squared_length_;
  Quadratic sum_;
};

inline Quadratic Residuals::finish(double scale) const {
  Quadratic cost = sum_;
  double slope_factor = 1;
  if (loss_.kind == Loss::Kind::power && cost.value > 0) {
    // From the sum of the powers to its root, by the chain rule.
    const double p = loss_.exponent;
    const double relative = cost.value * per_squared_length_;
    slope_factor = std::pow(relative, 2 / p) / relative;
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const double outer = cost.gradient[i] * (cost.gradient[j] / cost.value);
        cost.hessian[i][j] = (p - 1) * cost.hessian[i][j] - (p / 2 - 1) * outer;
      }
    }
  }
  if (loss_.kind != Loss::Kind::robust) {
    cost.gradient[3] -= cost.value;
    slope_factor /= scale;
  }
  cost.value *= slope_factor;
  for (std::size_t i = 0; i < 4; ++i) {
    cost.gradient[i] *= slope_factor;
    for (std::size_t j = 0; j <= i; ++j) {
      cost.hessian[i][j] *= slope_factor;
    }
  }
  return cost;
}

}  // namespace contourmatch::detail
