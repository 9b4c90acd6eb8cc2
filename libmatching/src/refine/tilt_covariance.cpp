#include "refine/tilt_covariance.hpp"

#include <Eigen/Eigenvalues>

#include "refine/covariance.hpp"

namespace contourmatch::detail {
namespace {

/// The steps that each move the points by one unit, in the mean square, from the least stiff. Their
/// stiffness is the share of that which goes across the edges. Locked unknowns come last.
struct Modes {
  Modes(std::span<const Incidence> seen, const Homography& homography, const TiltFreedom& freedom) {
    Matrix8 across = Matrix8::Zero();
    Matrix8 all = Matrix8::Zero();
    for (const Incidence& one : seen) {
      const Vector8 x = image_motion(homography, one.own, {1, 0}, freedom.radius);
      const Vector8 y = image_motion(homography, one.own, {0, 1}, freedom.radius);
      const Vector8 normal = one.normal.x * x + one.normal.y * y;
      const Matrix8 both = x * x.transpose() + y * y.transpose();
      all += both;
      across += one.normal == Point{} ? both : Matrix8(normal * normal.transpose());
    }
    all /= static_cast<double>(seen.size());
    across /= static_cast<double>(seen.size());
    const int locked = 8 - freedom.unknowns();
    for (Matrix8* matrix : {&across, &all}) {
      matrix->rightCols(locked).setZero();
      matrix->bottomRows(locked).setZero();
    }
    across.diagonal().tail(locked).setConstant(all.trace());
    // A step that moves no point at all, as one across a straight line does, is still finite.
    all.diagonal().array() += 1e-4 * all.trace();
    // With all = L L', this is the generalised eigenproblem of the two.
    const Matrix8 whitening = all.llt().matrixU().solve(Matrix8::Identity());
    const Eigen::SelfAdjointEigenSolver<Matrix8> solver(whitening.transpose() * across * whitening);
    steps = whitening * solver.eigenvectors();
    stiffness = solver.eigenvalues();
  }

  Matrix8 steps;
  Vector8 stiffness;
};

/// So many incidences give the modes within a few percent.
constexpr std::size_t most_mode_samples = 128;

}  // namespace

Covariance tilt_covariance(std::span<const Incidence> seen, const Homography& homography,
                           const TiltFreedom& freedom, Point pick) {
  const Pose tangent = homography.tangent_at({});
  // An unobservable direction is spread evenly over a whole turn, or over as long a way.
  const double unobservable = std::pow(pi * freedom.radius * tangent.scale(), 2) / 3;
  if (std::ssize(seen) < freedom.unknowns() / 2) {
    return {{{pi * pi / 3, 0, 0}, {0, unobservable, 0}, {0, 0, unobservable}}};
  }
  std::vector<double> residuals;
  for (const Incidence& one : seen) {
    const Point offset = homography * one.own - one.target;
    residuals.push_back(one.normal == Point{} ? offset.x + offset.y : dot(offset, one.normal));
  }
  const double noise = variance_of_mean(residuals, freedom.unknowns());
  const Modes modes(scattered(seen, most_mode_samples), homography, freedom);

  // The noise of the normals alone gives about this much stiffness.
  constexpr double least_stiffness = 3e-4;
  constexpr double small_step = 1e-6;
  Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
  for (int i = 0; i < freedom.unknowns(); ++i) {
    const Vector8 step = modes.steps.col(i);
    const double length = small_step * freedom.radius / step.norm();
    const double turn =
        wrapped(nearest_placement(stepped(homography, length * step, freedom.radius)).angle -
                radians(tangent.angle_deg()));
    const Eigen::Vector3d change(turn / length,
                                 image_motion(homography, pick, {1, 0}, freedom.radius).dot(step),
                                 image_motion(homography, pick, {0, 1}, freedom.radius).dot(step));
    const double stiffness = modes.stiffness[i];
    sum +=
        (stiffness > least_stiffness ? std::min(noise / stiffness, unobservable) : unobservable) *
        change * change.transpose();
  }
  Covariance covariance;
  Eigen::Matrix3d::Map(covariance[0].data()) = sum;
  return covariance;
}

bool is_loosely_held(std::span<const Incidence> seen, const Homography& homography,
                     const TiltFreedom& freedom) {
  constexpr double loose = 0.005;  // Normals that noise turns by 4 degrees give this much.
  return std::ssize(seen) < freedom.unknowns() ||
         Modes(scattered(seen, most_mode_samples), homography, freedom).stiffness[0] < loose;
}

bool leaves_motion_free(const Association& associate, const Homography& homography,
                        const TiltFreedom& freedom, const Loss& loss, double slack) {
  constexpr double long_step = 0.05;  // In radii.
  /// Above this, the step would leave over three times any slack.
  constexpr double plainly_held = 0.03;
  Incidences incidences;
  associate(homography, incidences);
  if (std::ssize(incidences) < freedom.unknowns() / 2) {
    return true;
  }
  const double before = tilt_cost(incidences, homography, freedom.radius, loss).value;
  const Modes modes(scattered<Incidence>(incidences, most_mode_samples), homography, freedom);
  if (modes.stiffness[0] > plainly_held) {
    return false;
  }
  const double size = freedom.radius * homography.tangent_at({}).scale();
  Vector8 step = long_step * size * modes.steps.col(0);
  step *= std::min(1.0, freedom.radius / 3 / step.norm());
  Homography there = stepped(homography, step, freedom.radius);
  associate(there, incidences);
  const TiltQuadratic cost = tilt_cost(incidences, there, freedom.radius, loss);
  // One Newton step in each of the other modes.
  Vector8 correction = Vector8::Zero();
  for (int i = 1; i < freedom.unknowns(); ++i) {
    const Vector8 mode = modes.steps.col(i);
    correction -= mode * mode.dot(cost.gradient) / (2 * std::max(modes.stiffness[i], plainly_held));
  }
  there = stepped(there, correction, freedom.radius);
  associate(there, incidences);
  return std::min(cost.value, tilt_cost(incidences, there, freedom.radius, loss).value) <=
         before + slack * slack;
}

}  // namespace contourmatch::detail
