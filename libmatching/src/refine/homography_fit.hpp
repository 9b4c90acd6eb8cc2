// Point-to-line ICP for a homography, over any source of correspondences. A step is composed with
// the homography on the moving side (Baker and Matthews, 2004). Its eight unknowns are lengths at
// the moving outline's radius: two of shift, a turn and a scale; two of stretch; two of
// perspective. So the first four make a similarity, and the first six an affine map.
#pragma once

#include <Eigen/Core>

#include "pose/tilt.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {

using Vector8 = Eigen::Matrix<double, 8, 1>;
using Matrix8 = Eigen::Matrix<double, 8, 8>;

/// A point of the moving frame that is to land on a line of the fixed one.
struct Incidence {
  Point own;
  Point target;
  Point normal;  ///< Of the line through `target`. If it is zero, the point is to land on that.
  double weight = 0;

  double distance_at(const Homography& homography) const {
    const Point offset = homography * own - target;
    return normal == Point{} ? norm(offset) : std::abs(dot(offset, normal));
  }
};
using Incidences = std::vector<Incidence>;

/// Data association: replaces the incidences by those under a homography. Their weights sum to 1,
/// less the share that has no correspondence, which only a robust loss allows.
using Association = std::function<void(const Homography&, Incidences&)>;

struct TiltQuadratic {
  double value = 0;  ///< A squared length.
  Vector8 gradient = Vector8::Zero();
  Matrix8 hessian = Matrix8::Zero();  ///< Gauss and Newton's estimate.
};

Homography stepped(const Homography& homography, const Vector8& step, double radius);

/// How fast the image of a point moves along `direction`, for each unknown.
Vector8 image_motion(const Homography& homography, Point own, Point direction, double radius);

TiltQuadratic tilt_cost(std::span<const Incidence> incidences, const Homography& homography,
                        double radius, const Loss& loss);

struct TiltFit {
  Homography homography;
  double score = infinity;  ///< The root of the cost.
};

/// Damped Gauss-Newton steps (Marquardt, 1963). `effort`'s resolution is in the moving frame.
TiltFit fit_homography(const Association& associate, const Homography& start,
                       const TiltFreedom& freedom, const Loss& loss, const Effort& effort);

/// The same with Tukey's loss, whose cut-off follows the noise down from `cutoff` to
/// `least_cutoff`.
TiltFit fit_down_to_noise(const Association& associate, const Homography& start,
                          const TiltFreedom& freedom, double cutoff, double least_cutoff);

}  // namespace contourmatch::detail
