// The Hausdorff distance is the largest of many smooth functions, one for each local maximum of the
// distance. Each round minimises the largest of their tangent planes within a trust region. A step
// that fails adds the planes that it violated, and the region shrinks.
#include <algorithm>

#include "refine/chart.hpp"
#include "refine/residual_peaks.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {
namespace {

constexpr int max_rounds = 40;
constexpr std::size_t planes_per_round = 16;
constexpr std::size_t max_planes = 48;
/// A lower plane whose slope is this near to a chosen one's adds nothing.
constexpr double same_slope = 0.08;
/// Shares of the distance: the first trust radius, and the gain below which a round is not worth
/// making.
constexpr double first_trust_radius = 0.2;
constexpr double least_promised_gain = 1e-4;
/// In radii: a distance that the Hausdorff routine cannot tell from 0.
constexpr double negligible_distance = 1e-10;

struct TangentPlane {
  double height;  ///< At the current placement.
  Vector4 slope;
};

/// The worst peaks, as planes about the placement that lies `offset` back in the chart. Heights
/// are divided by the root of the scale, as in Residuals::finish.
std::vector<TangentPlane> planes_of(const std::vector<ResidualPeak>& worst, const Chart& chart,
                                    double scale, const Vector4& offset) {
  const double unit = std::sqrt(scale);
  std::vector<TangentPlane> planes;
  for (const ResidualPeak& extreme : worst) {
    Gradient gradient = extreme.gradient;
    gradient[3] -= extreme.distance / 2;
    const Vector4 slope = chart.gradient(gradient) / unit;
    const auto is_alike = [&](const TangentPlane& other) {
      return (other.slope - slope).norm() < same_slope;
    };
    if (std::ranges::none_of(planes, is_alike)) {
      planes.push_back({extreme.distance / unit - slope.dot(offset), slope});
    }
    if (planes.size() == planes_per_round) {
      break;
    }
  }
  return planes;
}

double highest(const std::vector<TangentPlane>& planes, const Vector4& step) {
  double height = -infinity;
  for (const TangentPlane& plane : planes) {
    height = std::max(height, plane.height + plane.slope.dot(step));
  }
  return height;
}

/// The step that lowers the highest plane most, held to about `reach` by a penalty on its length.
/// The unknowns are the step and the change of height, in units of the reach.
Vector4 best_step(const std::vector<TangentPlane>& planes,
                  std::vector<LinearConstraint> constraints, int dimension, double reach) {
  for (LinearConstraint& constraint : constraints) {
    constraint.limit /= reach;
  }
  const double top = highest(planes, Vector4::Zero());
  for (const TangentPlane& plane : planes) {
    LinearConstraint& constraint = constraints.emplace_back();
    Vector4::Map(constraint.slope.data()) = plane.slope;
    constraint.slope[dimension] = -1;
    constraint.limit = (top - plane.height) / reach;
  }
  const Objective objective = [dimension](std::span<const double> x, std::span<double> gradient) {
    double value = x[dimension];
    gradient[dimension] = 1;
    for (int i = 0; i < dimension; ++i) {
      value += x[i] * x[i] / 2;
      gradient[i] = x[i];
    }
    return std::optional(value);
  };
  std::array<double, max_unknowns> x{};
  run_slsqp(objective, constraints, std::span(x.data(), dimension + 1), 8);
  x[dimension] = 0;
  return reach * Vector4::Map(x.data());
}

}  // namespace

Fit minimax(const Pair& pair, const Placement& start, const Freedom& freedom) {
  const auto score_of = [](double distance, const Placement& at) {
    return distance / std::sqrt(at.scale);
  };
  Fit best{freedom.clamp(start)};
  const auto [forward, backward] = farthest_points(pair, best.placement);
  double distance = std::max(forward.distance, backward.distance);
  best.score = score_of(distance, best.placement);

  const Chart chart(freedom, std::max(pair.moving.radius() * best.placement.scale, distance));
  double reach = first_trust_radius * distance;
  std::vector<TangentPlane> planes = planes_of(residual_peaks(pair, best.placement, distance / 2),
                                               chart, best.placement.scale, Vector4::Zero());
  for (int round = 0; round < max_rounds && distance > negligible_distance * pair.size(); ++round) {
    const Vector4 step =
        best_step(planes, chart.limits(freedom, best.placement), chart.dimension, reach);
    const double promised = best.score - highest(planes, step);
    if (planes.empty() || !(promised > least_promised_gain * best.score)) {
      break;
    }
    const Placement next = freedom.clamp(chart.step(best.placement, step));
    // A step moves no point by more than twice its length, so some extreme lies above this floor.
    const double floor = std::min(0.7 * distance, distance - 2.5 * step.norm());
    const std::vector<ResidualPeak> worst = residual_peaks(pair, next, std::max(floor, 0.0));
    const double next_distance = worst.empty() ? value_at(pair, next) : worst.front().distance;
    const double gained = best.score - score_of(next_distance, next);
    if (gained > 0) {
      best = {next, best.score - gained};
      distance = next_distance;
      planes = planes_of(worst, chart, next.scale, Vector4::Zero());
      reach *= gained > promised / 2 ? 2.5 : 0.7;
    } else {
      planes.resize(std::min(planes.size(), max_planes - planes_per_round));
      for (TangentPlane& plane : planes_of(worst, chart, next.scale, step)) {
        plane.height = std::min(plane.height, best.score);
        planes.push_back(plane);
      }
      reach *= 0.5;
    }
  }
  return best;
}

}  // namespace contourmatch::detail
