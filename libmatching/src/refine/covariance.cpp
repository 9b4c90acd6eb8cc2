// Least squares gives the noise's variance times the inverse stiffness. Two things spoil that
// formula on traced outlines. Neighbouring residuals are correlated, so the noise is measured on
// the means of long blocks. And noise tilts the edges, which then seem to hold a rod along its
// axis, so the stiffness multiplies the two outlines' normals, whose noise is independent.
#include "refine/covariance.hpp"

#include <Eigen/Eigenvalues>
#include <numeric>

#include "contour/normals.hpp"
#include "refine/chart.hpp"
#include "refine/tracker.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t block_count = 40;

/// A stiffness within this many of its standard errors of zero leaves its direction unobservable.
constexpr double significant = 3;

struct Evidence {
  Matrix4 stiffness = Matrix4::Zero();
  double tilt = 0;  ///< The mean squared difference of the two normals, outliers capped.
  std::vector<double> residuals;
};

Evidence gather(std::span<const Correspondence> seen, const Placement& placement) {
  constexpr double tilt_cap = 0.02;
  const Pose pose = placement.pose();
  Evidence evidence;
  evidence.residuals.reserve(seen.size());
  const auto add = [&](Point arm, Point offset, Point normal, Point other_normal) {
    evidence.stiffness.noalias() += to_vector(motion_along(normal, arm)) *
                                    to_vector(motion_along(other_normal, arm)).transpose();
    evidence.tilt += std::min(squared_norm(normal - other_normal), tilt_cap);
    evidence.residuals.push_back(dot(offset, normal));
  };
  for (const auto& [sample, point, other] : seen) {
    const Point arm = linear(pose, sample.point);
    const Point offset = arm + placement.shift - point;
    const Point normal = (1 / placement.scale) * linear(pose, sample.normal);
    if (other == Point{}) {
      add(arm, offset, {1, 0}, {1, 0});
      add(arm, offset, {0, 1}, {0, 1});
    } else {
      add(arm, offset, normal == Point{} ? other : normal, dot(normal, other) < 0 ? -other : other);
    }
  }
  const auto count = static_cast<double>(evidence.residuals.size());
  evidence.stiffness = (evidence.stiffness + evidence.stiffness.transpose()).eval() / (2 * count);
  evidence.tilt /= count;
  return evidence;
}

}  // namespace

// A part that is thicker all round is not misplaced by that, so the blocks are measured from their
// common mean.
double variance_of_mean(const std::vector<double>& residuals, int unknowns) {
  const std::size_t count = residuals.size();
  const std::size_t blocks = std::min(block_count, count);
  const double mean = std::reduce(residuals.begin(), residuals.end()) / static_cast<double>(count);
  double squares = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    const std::size_t first = block * count / blocks;
    const std::size_t size = (block + 1) * count / blocks - first;
    const double sum = std::reduce(&residuals[first], &residuals[first] + size);
    squares += std::pow(sum / static_cast<double>(size) - mean, 2);
  }
  const double freedom = std::max(static_cast<double>(blocks) - unknowns - 1, 1.0);
  return squares / (static_cast<double>(blocks) * freedom);
}

std::vector<Correspondence> correspondences_of(std::span<const Sample> samples,
                                               const Contour& fixed, const Placement& placement) {
  const Pose pose = placement.pose();
  Tracker track(fixed.index(), samples.size(), trust_radius * fixed.radius());
  std::vector<Correspondence> seen;
  seen.reserve(samples.size());
  for (const Sample& sample : samples) {
    const Nearest nearest = track(seen.size(), pose * sample.point);
    seen.push_back({sample, nearest.point, normal_at(fixed.index(), nearest)});
  }
  return seen;
}

std::vector<Correspondence> hull_correspondences(const Contour& moving, const Contour& fixed,
                                                 const Placement& placement) {
  const std::size_t count = std::clamp(moving.vertex_count() / 2, 2 * block_count, 8 * block_count);
  const Pose pose = placement.pose();
  const Path& corners = fixed.hull().vertices();
  const auto onward = [&](std::size_t i, bool backward) {
    return backward ? (i > 0 ? i : corners.size()) - 1 : i + 1 < corners.size() ? i + 1 : 0;
  };
  const Path& own = moving.hull().vertices();
  auto edge =
      static_cast<std::size_t>(std::ranges::min_element(corners, {},
                                                        [first = pose * own[0]](Point corner) {
                                                          return squared_norm(corner - first);
                                                        }) -
                               corners.begin());
  const auto nearest_on = [&](std::size_t i, Point point) {
    const Point along = corners[onward(i, false)] - corners[i];
    return corners[i] +
           std::clamp(dot(point - corners[i], along) / squared_norm(along), 0.0, 1.0) * along;
  };
  edge = onward(edge, !placement.mirrored);
  std::vector<Correspondence> seen;
  seen.reserve(count);
  const double step = moving.length() / static_cast<double>(count);
  double ahead = step / 2;
  std::size_t known_edge = corners.size();
  Point normal;
  for_each_edge(own, true, [&](Point start, Point end) {
    const double length = norm(end - start);
    for (; ahead < length; ahead += step) {
      const Point tangent = (1 / length) * (end - start);
      const Point sample = start + ahead * tangent;
      const Point point = pose * sample;
      Point nearest = nearest_on(edge, point);
      while (true) {
        const Point next = nearest_on(onward(edge, placement.mirrored), point);
        if (!(squared_norm(next - point) < squared_norm(nearest - point))) {
          break;
        }
        nearest = next;
        edge = onward(edge, placement.mirrored);
      }
      if (std::exchange(known_edge, edge) != edge) {
        const Point along = corners[onward(edge, false)] - corners[edge];
        normal = (-1 / norm(along)) * perpendicular(along);
      }
      seen.push_back({{sample, -perpendicular(tangent)}, nearest, normal});
    }
    ahead -= length;
  });
  return seen;
}

Covariance covariance_of(std::span<const Correspondence> seen, const Placement& placement,
                         const Freedom& freedom, double radius, Point pick,
                         std::optional<Point> free_pivot) {
  const Evidence evidence = gather(seen, placement);
  const Chart chart(free_pivot ? freedom.with_angle(0) : freedom, radius);
  const double noise = variance_of_mean(evidence.residuals, chart.dimension);

  // An unobservable direction is spread evenly over a whole turn, or over as long a way.
  const double unobservable = std::pow(pi * radius, 2) / 3;
  const double least_stiffness = significant * evidence.tilt / (2 * std::sqrt(seen.size())) + 1e-9;
  const Eigen::SelfAdjointEigenSolver<Matrix4> modes(chart.axes.transpose() * evidence.stiffness *
                                                     chart.axes);
  const Vector4 variances = modes.eigenvalues().unaryExpr([&](double stiffness) {
    return stiffness > least_stiffness ? std::min(noise / stiffness, unobservable) : unobservable;
  });

  const Point arm = linear(placement.pose(), pick);
  Eigen::Matrix<double, 3, 4> reported;
  reported << 1, 0, 0, 0, -arm.y, 1, 0, arm.x, arm.x, 0, 1, arm.y;
  const Eigen::Matrix<double, 3, 4> spread =
      reported * chart.axes * modes.eigenvectors() * variances.cwiseSqrt().asDiagonal();
  Eigen::Vector3d free_turn = Eigen::Vector3d::Zero();
  if (free_pivot) {
    const Point lever = placement.shift + arm - *free_pivot;
    free_turn = Eigen::Vector3d(1, -lever.y, lever.x) * (std::sqrt(unobservable) / radius);
  }
  Covariance covariance;
  Eigen::Matrix3d::Map(covariance[0].data()) =
      spread * spread.transpose() + free_turn * free_turn.transpose();
  return covariance;
}

}  // namespace contourmatch::detail
