#include "refine/solvers.hpp"

#include <Eigen/Cholesky>

#include "refine/chart.hpp"
#include "refine/damped_descent.hpp"

namespace contourmatch::detail {
namespace {

/// Added to the curvature, as a share of its sum, so that an unobservable direction, such as
/// a circle's angle, takes no wild step.
constexpr Damping rigid_damping{.least = 1e-4, .after_failure = 0.03, .growth = 6};

/// `polish` stops where a Newton step would gain less than this share of the cost. The pose is then
/// within about 0.5% of the residual from the optimum, far inside what noise leaves open.
constexpr double negligible_gain = 1e-5;
/// In radii: a cost that rounding alone explains.
constexpr double negligible_score = 1e-12;
constexpr int max_polish_evaluations = 60;

Eigen::LLT<Matrix4> factor(const Chart& chart, const Quadratic& cost, double damping) {
  Matrix4 hessian = chart.hessian(cost.hessian);
  const double trace = hessian.trace();
  hessian.diagonal().array() += trace > 0 ? damping * trace : 1;
  return Eigen::LLT<Matrix4>(hessian);
}

/// `freedom` with the angle and the scale locked where they lie on a limit and press against it.
Freedom held_at_limits(Freedom freedom, const Placement& at, const Gradient& gradient) {
  const auto hold = [](Range& range, double value, double slope) {
    if ((value <= range.low && slope > 0) || (value >= range.high && slope < 0)) {
      range = {value, value};
    }
  };
  hold(freedom.angle, at.angle, gradient[0]);
  hold(freedom.scale, at.scale, gradient[3]);
  return freedom;
}

}  // namespace

Fit levenberg_marquardt(const Cost& cost, const Placement& start, const Freedom& freedom,
                        double radius, const Effort& effort) {
  const auto step_from = [&](const Placement& from, const Quadratic& here,
                             double damping) -> std::optional<Placement> {
    const Chart chart(held_at_limits(freedom, from, here.gradient), radius);
    const Vector4 step = factor(chart, here, damping).solve(-chart.gradient(here.gradient));
    const double length = step.norm();
    if (!(length > effort.resolution)) {
      return std::nullopt;
    }
    return freedom.clamp(chart.step(from, step * std::min(1.0, radius / length)));
  };
  const auto [best, score] =
      damped_descent(freedom.clamp(start), cost, step_from, rigid_damping, effort.evaluations);
  return {best, score};
}

Fit polish(const Cost& cost, const Placement& start, const Freedom& freedom, double radius) {
  const Placement origin = freedom.clamp(start);
  const Quadratic first = cost(origin);
  const double floor = std::pow(negligible_score * radius, 2);
  Placement best = origin;
  double least = first.value;
  if (least <= floor) {
    return {best, std::sqrt(least)};
  }

  // SLSQP first takes the curvature to be the identity. In these coordinates it nearly is, so the
  // first step is Newton's, and the cost starts at 1.
  Chart chart(freedom, radius);
  const Matrix4 whitening =
      factor(chart, first, rigid_damping.least).matrixU().solve(Matrix4::Identity());
  chart.axes = (chart.axes * whitening * std::sqrt(first.value)).eval();

  const Objective objective = [&](std::span<const double> x, std::span<double> gradient) {
    Vector4 coordinates = Vector4::Zero();
    std::ranges::copy(x, coordinates.begin());
    const Placement placement = freedom.clamp(chart.step(origin, coordinates));
    const Quadratic here = coordinates.isZero(0) ? first : cost(placement);
    const Vector4 slope = chart.gradient(here.gradient) / first.value;
    std::copy_n(slope.begin(), gradient.size(), gradient.begin());
    const double value = here.value / first.value;
    bool is_done = !std::isfinite(value);
    if (here.value <= least) {
      best = placement;
      least = here.value;
      is_done = least <= floor || slope.squaredNorm() / 2 <= negligible_gain * value;
    }
    return is_done ? std::nullopt : std::optional(value);
  };
  Vector4 x = Vector4::Zero();
  run_slsqp(objective, chart.limits(freedom, origin), std::span(x.data(), chart.dimension),
            max_polish_evaluations);
  return {best, std::sqrt(least)};
}

}  // namespace contourmatch::detail
