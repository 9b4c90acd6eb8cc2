// The cost on two distance fields, in single precision and on whole batches of probes.
#include <Eigen/Core>

#include "refine/costs.hpp"
#include "refine/residuals.hpp"

namespace contourmatch::detail {
namespace {

using Column = Eigen::Array<float, PointBatch::size, 1>;

/// In the cost's unit: a typical residual, which keeps the powers of a p-norm in range.
constexpr double typical_residual = 0.1;

struct Columns {
  Column x;
  Column y;

  static Columns of(const PointBatch& batch) {
    return {Column::Map(batch.x.data()), Column::Map(batch.y.data())};
  }
  PointBatch batch() const {
    PointBatch points;
    Column::Map(points.x.data()) = x;
    Column::Map(points.y.data()) = y;
    return points;
  }
  Columns mapped(const Pose& pose, Point shift = {}) const {
    const auto row = [&](double by_x, double by_y, double constant) {
      return static_cast<float>(by_x) * x + static_cast<float>(by_y) * y +
             static_cast<float>(constant);
    };
    return {row(pose.xx, pose.xy, shift.x), row(pose.yx, pose.yy, shift.y)};
  }
  /// As motion_along.
  std::array<Column, 4> motion(const Columns& arm) const {
    return {arm.x * y - arm.y * x, x, y, arm.x * x + arm.y * y};
  }
};

void stiffen(const Columns& normal, const Columns& arm, const Column& stiffness, Quadratic& sums) {
  const std::array<Column, 4> motion = normal.motion(arm);
  for (std::size_t i = 0; i < 4; ++i) {
    const Column weighted = stiffness * motion[i];
    for (std::size_t j = 0; j <= i; ++j) {
      sums.hessian[i][j] += (weighted * motion[j]).sum();
    }
  }
}

/// Adds the residuals of one direction, as Residuals::add would one by one.
void add_direction(bool forward, const DistanceField& moving, const DistanceField& fixed,
                   const Placement& placement, double unit, int exponent, Quadratic& sums) {
  constexpr float weight = 0.5F / PointBatch::size;
  const Pose pose = scaling(1 / fixed.extent()) * placement.pose() * scaling(moving.extent());
  const Pose place = forward ? pose : pose.inverse();
  const Pose to_arm = scaling(moving.extent() / unit) * placement.pose();
  const DistanceField& target = forward ? fixed : moving;

  const Columns probes = Columns::of((forward ? moving : fixed).probes());
  const Columns placed = probes.mapped(place, place.translation());
  const DistanceField::Correspondences found = target.correspondences(placed.batch());
  const Columns nearest = Columns::of(found.points);
  const Columns arm = (forward ? probes : nearest).mapped(to_arm);
  const Columns offset = Columns{placed.x - nearest.x, placed.y - nearest.y}.mapped(
      forward ? scaling(fixed.extent() / unit) : scaling(-1) * to_arm);

  const Column squared = offset.x.square() + offset.y.square();
  Column slope = Column::Ones();
  for (int reached = 2; reached < exponent; reached *= 2) {
    slope *= slope * squared * static_cast<float>(1 / (typical_residual * typical_residual));
  }
  sums.value += weight * (slope * squared).sum();
  const Column stiffness = 2 * weight * slope;
  const std::array<Column, 4> pull = offset.motion(arm);
  for (std::size_t i = 0; i < 4; ++i) {
    sums.gradient[i] += (stiffness * pull[i]).sum();
  }
  if (!target.has_normals()) {
    stiffen({Column::Ones(), Column::Zero()}, arm, stiffness, sums);
    stiffen({Column::Zero(), Column::Ones()}, arm, stiffness, sums);
  } else {
    const Columns normals = Columns::of(found.normals);
    stiffen(forward ? normals : normals.mapped(scaling(1 / placement.scale) * placement.pose()),
            arm, stiffness, sums);
  }
}

}  // namespace

Cost field_cost(const Pair& pair, const Loss& loss) {
  return [&moving = pair.moving.field(), &fixed = pair.fixed.field(),
          loss](const Placement& placement) {
    const double unit = fixed.extent() + placement.scale * moving.extent() + norm(placement.shift);
    Quadratic sums;
    for (const bool forward : {true, false}) {
      add_direction(forward, moving, fixed, placement, unit, loss.exponent, sums);
    }
    return Residuals(loss, unit, typical_residual, sums).finish(placement.scale);
  };
}

}  // namespace contourmatch::detail
