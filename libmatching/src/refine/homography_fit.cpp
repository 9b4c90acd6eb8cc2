#include "refine/homography_fit.hpp"

#include <Eigen/Cholesky>

#include "refine/coarse_to_fine.hpp"
#include "refine/damped_descent.hpp"

namespace contourmatch::detail {
namespace {

/// A share of the curvature's sum. Perspective may be held a thousand times more weakly than shift.
constexpr Damping tilt_damping{.least = 1e-6, .after_failure = 3e-3, .growth = 8};

/// `image` is the point's, and `per_depth` the inverse of its depth.
[[gnu::always_inline]] inline Vector8 motion_at(const Homography& homography, Point unit,
                                                Point image, double per_depth, Point direction) {
  const auto& [x, y, depth] = homography.rows;
  const double along = dot(image, direction);
  // The direction, pulled back into the moving frame.
  const Point pulled =
      per_depth * Point{x[0] * direction.x + y[0] * direction.y - along * depth[0],
                        x[1] * direction.x + y[1] * direction.y - along * depth[1]};
  const double outward = dot(unit, pulled);
  Vector8 motion;
  motion << pulled.x, pulled.y, cross(unit, pulled), outward, unit.x * pulled.x - unit.y * pulled.y,
      unit.y * pulled.x + unit.x * pulled.y, -unit.x * outward, -unit.y * outward;
  return motion;
}

/// What a distance costs, and the slope of that by the squared distance.
struct Charge {
  double value;
  double slope;
};

/// A robust loss counts down from its ceiling, so that what has no correspondence need not be
/// listed. `reference` is its squared cut-off, or the largest square for a higher power.
Charge charge_of(double squared, const Loss& loss, double reference) {
  if (loss.is_robust()) {
    const double room = std::max(1 - squared / reference, 0.0);
    return {-reference / 3 * room * room * room, room * room};
  }
  double slope = 1;
  for (int reached = 2; reached < loss.exponent; reached *= 2) {
    slope *= slope * squared / reference;
  }
  return {slope * squared, slope};
}

}  // namespace

Homography stepped(const Homography& homography, const Vector8& step, double radius) {
  const Vector8 share = step / radius;
  return homography * Homography{{{{1 + share[3] + share[4], share[5] - share[2], step[0]},
                                   {share[5] + share[2], 1 + share[3] - share[4], step[1]},
                                   {share[6] / radius, share[7] / radius, 1}}}};
}

Vector8 image_motion(const Homography& homography, Point own, Point direction, double radius) {
  return motion_at(homography, own / radius, homography * own, 1 / homography.depth_at(own),
                   direction);
}

TiltQuadratic tilt_cost(std::span<const Incidence> incidences, const Homography& homography,
                        double radius, const Loss& loss) {
  double reference = loss.is_robust() ? loss.cutoff * loss.cutoff : 1e-300;
  for (const Incidence& one : loss.exponent > 2 ? incidences : std::span<const Incidence>()) {
    reference = std::max(reference, std::pow(one.distance_at(homography), 2));
  }
  TiltQuadratic cost{loss.is_robust() ? reference / 3 : 0};
  const double per_radius = 1 / radius;
  for (const auto& [own, target, normal, weight] : incidences) {
    const Point image = homography * own;
    const Point offset = image - target;
    const double gap = dot(offset, normal);
    const bool is_pinned = normal == Point{};
    const auto [value, slope] =
        charge_of(is_pinned ? squared_norm(offset) : gap * gap, loss, reference);
    cost.value += weight * value;
    const double stiffness = 2 * weight * slope;
    const double per_depth = 1 / homography.depth_at(own);
    for (const Point direction : {is_pinned ? Point{1, 0} : normal, Point{0, 1}}) {
      const Vector8 motion = motion_at(homography, per_radius * own, image, per_depth, direction);
      const Vector8 pull = stiffness * motion;
      cost.gradient += dot(offset, direction) * pull;
      // The lower triangle, in two blocks that fill whole registers.
      cost.hessian.leftCols<4>().noalias() += pull * motion.head<4>().transpose();
      cost.hessian.bottomRightCorner<4, 4>().noalias() +=
          pull.tail<4>() * motion.tail<4>().transpose();
      if (!is_pinned) {
        break;
      }
    }
  }
  cost.hessian.topRightCorner<4, 4>() = cost.hessian.bottomLeftCorner<4, 4>().transpose();
  cost.value = std::max(cost.value, 0.0);
  if (loss.exponent > 2 && cost.value > 0) {
    // From the sum of powers to the squared norm.
    const double p = loss.exponent;
    const double factor = std::pow(cost.value / reference, 2 / p - 1);
    cost.hessian = factor * ((p - 1) * cost.hessian -
                             (p / 2 - 1) / cost.value * cost.gradient * cost.gradient.transpose());
    cost.gradient *= factor;
    cost.value *= factor;
  }
  return cost;
}

TiltFit fit_homography(const Association& associate, const Homography& start,
                       const TiltFreedom& freedom, const Loss& loss, const Effort& effort) {
  Incidences incidences;
  const auto cost_at = [&](const Homography& homography) {
    associate(homography, incidences);
    return tilt_cost(incidences, homography, freedom.radius, loss);
  };
  const int locked = 8 - freedom.unknowns();
  const auto step_from = [&](const Homography& from, TiltQuadratic here,
                             double damping) -> std::optional<Homography> {
    here.gradient.tail(locked).setZero();
    here.hessian.rightCols(locked).setZero();
    here.hessian.bottomRows(locked).setZero();
    Matrix8 damped = here.hessian;
    damped.diagonal().array() += damping * damped.trace() + 1e-300;
    const Vector8 step = damped.llt().solve(-here.gradient);
    const double length = step.norm();
    if (!(length > effort.resolution)) {
      return std::nullopt;
    }
    // A longer step could turn the shape inside out.
    const double share = std::min(1.0, freedom.radius / 3 / length);
    return freedom.clamp(stepped(from, share * step, freedom.radius));
  };
  const auto [best, score] =
      damped_descent(freedom.clamp(start), cost_at, step_from, tilt_damping, effort.evaluations);
  return {best, score};
}

TiltFit fit_down_to_noise(const Association& associate, const Homography& start,
                          const TiltFreedom& freedom, double cutoff, double least_cutoff) {
  constexpr int most_rounds = 6;
  TiltFit fit{start};
  Incidences incidences;
  for (int round = 0; round < most_rounds; ++round) {
    const double own_cutoff = cutoff / fit.homography.tangent_at({}).scale();
    fit = fit_homography(associate, fit.homography, freedom, {.cutoff = cutoff},
                         {8, own_cutoff / 1000});
    associate(fit.homography, incidences);
    std::vector<double> distances;
    for (const Incidence& one : incidences) {
      const double distance = one.distance_at(fit.homography);
      distances.push_back(distance < cutoff ? distance : infinity);
    }
    const double next = std::max(noise_cutoff(std::move(distances)), least_cutoff);
    if (next > 0.7 * cutoff) {
      break;
    }
    cutoff = next;
  }
  return fit;
}

}  // namespace contourmatch::detail
