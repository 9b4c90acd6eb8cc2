#pragma once

#include <algorithm>

#include "refine/quadratic.hpp"

namespace contourmatch::detail {

/// Sums a loss over pairs of points, one on each outline. As each pair is a nearest one, sliding it
/// along an outline changes nothing to first order, so the gradient may hold the pairs fixed.
class Residuals {
 public:
  /// Lengths are added in multiples of `unit`. `typical`, in that unit, keeps powers in range.
  Residuals(const Loss& loss, double unit, double typical, const Quadratic& sums = {})
      : loss_(loss),
        unit_(unit),
        squared_reference_(std::pow(loss.is_robust() ? loss.cutoff / unit : typical, 2)),
        per_reference_(1 / squared_reference_),
        sums_(sums) {}

  /// `arm` leads from the moving origin to the moving point, and `offset` from the fixed point to
  /// it. The pair is free to slide at right angles to `normal`.
  [[gnu::always_inline]] void add(Point arm, Point offset, Point normal, double weight) {
    stiffen(motion_along(normal, arm), pull(arm, offset, weight));
  }

  /// For a nearest point that is a corner or a lone point, and cannot slide.
  void add_pinned(Point arm, Point offset, double weight) {
    const double stiffness = pull(arm, offset, weight);
    stiffen(motion_along(Point{1, 0}, arm), stiffness);
    stiffen(motion_along(Point{0, 1}, arm), stiffness);
  }

  /// A point with no correspondence. It costs what any point beyond a robust loss's cut-off does.
  void add_outlier(double weight) { sums_.value += weight * squared_reference_ / 3; }

  /// Unless the loss is robust, the sum is divided by the scale. That measures in the geometric
  /// mean of the two shapes' units, where neither shrinking nor growing gains anything.
  Quadratic finish(double scale) const {
    Quadratic cost = sums_;
    double factor = loss_.exponent > 2 && cost.value > 0 ? take_root(cost) : 1;
    if (!loss_.is_robust()) {
      cost.gradient[3] -= cost.value;
      factor /= scale;
    }
    // A shift is a length already; the angle and the scale act through one.
    const Gradient units{unit_, 1, 1, unit_};
    cost.value *= factor * unit_ * unit_;
    for (std::size_t i = 0; i < 4; ++i) {
      cost.gradient[i] *= factor * unit_ * units[i];
      for (std::size_t j = 0; j <= i; ++j) {
        cost.hessian[i][j] *= factor * units[i] * units[j];
      }
    }
    return cost;
  }

 private:
  /// Adds to the value and the gradient, and gives the pair's stiffness.
  [[gnu::always_inline]] double pull(Point arm, Point offset, double weight) {
    const double squared = dot(offset, offset);
    double slope = 1;  // Of the loss, by the squared distance.
    if (loss_.is_robust()) {
      const double room = std::max(1 - squared * per_reference_, 0.0);
      slope = room * room;
      add_outlier(weight * (1 - slope * room));
    } else {
      for (int reached = 2; reached < loss_.exponent; reached *= 2) {
        slope *= slope * squared * per_reference_;
      }
      sums_.value += weight * slope * squared;
    }
    const double stiffness = 2 * weight * slope;
    const Gradient motion = motion_along(offset, arm);
    for (std::size_t i = 0; i < 4; ++i) {
      sums_.gradient[i] += stiffness * motion[i];
    }
    return stiffness;
  }

  [[gnu::always_inline]] void stiffen(const Gradient& motion, double stiffness) {
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        sums_.hessian[i][j] += stiffness * motion[i] * motion[j];
      }
    }
  }

  /// The chain rule, from a sum of powers to its root. All of `cost` then lacks the factor
  /// returned.
  double take_root(Quadratic& cost) const {
    const double p = loss_.exponent;
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const double outer = cost.gradient[i] * (cost.gradient[j] / cost.value);
        cost.hessian[i][j] = (p - 1) * cost.hessian[i][j] - (p / 2 - 1) * outer;
      }
    }
    return std::pow(cost.value / squared_reference_, 2 / p - 1);
  }

  Loss loss_;
  double unit_;
  double squared_reference_;
  double per_reference_;
  Quadratic sums_;
};

}  // namespace contourmatch::detail
