// Coordinates on the allowed placements near one of them, for the solvers.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "refine/quadratic.hpp"
#include "refine/slsqp.hpp"

namespace contourmatch::detail {

using Vector4 = Eigen::Vector4d;
using Matrix4 = Eigen::Matrix4d;

inline Vector4 to_vector(const Gradient& row) {
  return {row[0], row[1], row[2], row[3]};
}

/// The first `dimension` columns of `axes` are the steps, in angle, shift and logarithm of scale,
/// that the free coordinates stand for. The others are zero.
struct Chart {
  /// Each coordinate is a length: the angle and the scale count as they move a point at `radius`.
  Chart(const Freedom& freedom, double radius) {
    if (freedom.turns()) {
      axes(0, dimension++) = 1 / radius;
    }
    if (freedom.line) {
      axes.col(dimension++) << 0, freedom.line->direction.x, freedom.line->direction.y, 0;
    } else {
      axes(1, dimension++) = 1;
      axes(2, dimension++) = 1;
    }
    if (freedom.scales()) {
      axes(3, dimension++) = 1 / radius;
    }
  }

  Placement step(Placement from, const Vector4& coordinates) const {
    const Vector4 change = axes * coordinates;
    from.angle += change[0];
    from.shift += {change[1], change[2]};
    from.scale *= change[3] == 0 ? 1 : std::exp(change[3]);
    return from;
  }

  Vector4 gradient(const Gradient& row) const { return axes.transpose() * to_vector(row); }

  Matrix4 hessian(const std::array<Gradient, 4>& lower) const {
    const Matrix4 full = Eigen::Map<const Matrix4>(lower[0].data()).selfadjointView<Eigen::Upper>();
    return axes.transpose() * full * axes;
  }

  /// What keeps the angle and the scale within their ranges, on steps from `from`.
  std::vector<LinearConstraint> limits(const Freedom& freedom, const Placement& from) const {
    std::vector<LinearConstraint> constraints;
    const auto add = [&](int unknown, double sign, double room) {
      const double length = axes.row(unknown).norm();
      if (length > 0 && std::isfinite(room)) {
        LinearConstraint& constraint = constraints.emplace_back();
        Vector4::Map(constraint.slope.data()) = axes.row(unknown) * (sign / length);
        constraint.limit = room / length;
      }
    };
    add(0, 1, freedom.angle.high - from.angle);
    add(0, -1, from.angle - freedom.angle.low);
    add(3, 1, std::log(freedom.scale.high / from.scale));
    add(3, -1, std::log(from.scale / freedom.scale.low));
    return constraints;
  }

  Matrix4 axes = Matrix4::Zero();
  int dimension = 0;
};

}  // namespace contourmatch::detail
