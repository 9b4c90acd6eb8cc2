#pragma once

#include "model/lanes.hpp"
#include "refine/quadratic.hpp"

namespace contourmatch::detail {

/// Sums a loss over pairs of points, one on each outline. As each pair is a nearest one, sliding it
/// along an outline changes nothing to first order, so the gradient may hold the pairs fixed.
/// `Vector` is Point, or Points for four pairs at once.
template <typename Vector>
class Residuals {
 public:
  using Real = decltype(Vector::x);

  /// Lengths are added in multiples of `unit`. `typical`, in that unit, keeps powers in range.
  Residuals(const Loss& loss, double unit, double typical)
      : loss_(loss),
        unit_(unit),
        squared_reference_(std::pow(loss.is_robust() ? loss.cutoff / unit : typical, 2)),
        per_reference_(real(1 / squared_reference_)) {}

  /// `arm` leads from the moving origin to the moving point, and `offset` from the fixed point to
  /// it. The pair is free to slide at right angles to `normal`.
  [[gnu::always_inline]] void add(const Vector& arm, const Vector& offset, const Vector& normal,
                                  Real weight) {
    stiffen(motion_along(normal, arm), pull(arm, offset, weight));
  }

  /// For a nearest point that is a corner or a lone point, and cannot slide.
  void add_pinned(const Vector& arm, const Vector& offset, Real weight) {
    const Real stiffness = pull(arm, offset, weight);
    stiffen(motion_along(Vector{real(1), real(0)}, arm), stiffness);
    stiffen(motion_along(Vector{real(0), real(1)}, arm), stiffness);
  }

  /// A point with no partner. It costs what any point beyond a robust loss's cut-off does.
  void add_outlier(Real weight) { value_ += weight * real(squared_reference_ / 3); }

  /// Unless the loss is robust, the sum is divided by the scale. That measures in the geometric
  /// mean of the two shapes' units, where neither shrinking nor growing gains anything.
  Quadratic finish(double scale) const {
    Quadratic cost{total(value_)};
    for (std::size_t i = 0; i < 4; ++i) {
      cost.gradient[i] = total(gradient_[i]);
      for (std::size_t j = 0; j <= i; ++j) {
        cost.hessian[i][j] = total(hessian_[i][j]);
      }
    }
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
  static Real real(double value) {
    if constexpr (std::is_same_v<Real, double>) {
      return value;
    } else {
      return broadcast(value);
    }
  }

  /// Adds to the value and the gradient, and gives the pair's stiffness.
  [[gnu::always_inline]] Real pull(const Vector& arm, const Vector& offset, Real weight) {
    const Real squared = dot(offset, offset);
    Real slope = real(1);  // Of the loss, by the squared distance.
    if (loss_.is_robust()) {
      const Real room = at_least(1 - squared * per_reference_, real(0));
      slope = room * room;
      add_outlier(weight * (1 - slope * room));
    } else {
      for (int reached = 2; reached < loss_.exponent; reached *= 2) {
        slope *= slope * squared * per_reference_;
      }
      value_ += weight * slope * squared;
    }
    const Real stiffness = 2 * weight * slope;
    const std::array<Real, 4> motion = motion_along(offset, arm);
    for (std::size_t i = 0; i < 4; ++i) {
      gradient_[i] += stiffness * motion[i];
    }
    return stiffness;
  }

  [[gnu::always_inline]] void stiffen(const std::array<Real, 4>& motion, Real stiffness) {
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        hessian_[i][j] += stiffness * motion[i] * motion[j];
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
  Real per_reference_;
  Real value_{};
  std::array<Real, 4> gradient_{};
  std::array<std::array<Real, 4>, 4> hessian_{};
};

}  // namespace contourmatch::detail
