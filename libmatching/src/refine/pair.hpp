#pragma once

#include "contour/contour.hpp"
#include "kernel_use.hpp"
#include "pose/placement.hpp"

namespace contourmatch::detail {

/// The two outlines of a match, and how they are measured.
struct Pair {
  const Contour& moving;
  const Contour& fixed;
  Metric metric = Metric::rms;
  /// Both outlines are convex, and a point inside the other is at no distance from it.
  bool hulls = false;
  Kernel kernel = Kernel::tuned;
  /// What is measured from, in the same frames: all of each outline, unless a part is hidden.
  const Contour& moving_seen = moving;
  const Contour& fixed_seen = fixed;
  KernelUse* kernel_use = nullptr;

  /// The length that tolerances are shares of. It is positive even for two points.
  double size() const {
    const double radius = fixed.radius() > 0 ? fixed.radius() : moving.radius();
    return radius > 0 ? radius : 1;
  }
  /// The length that turns a placement's angle into a length. It is positive too.
  double arm(const Placement& placement) const {
    return moving.radius() > 0 ? moving.radius() * placement.scale : size();
  }
};

/// Whether the score is so high that the shapes are unlike, not just noisy or dented.
inline bool is_poor(const Fit& fit, const Pair& pair) {
  constexpr double poor_fit = 0.03;  // In radii.
  return fit.score * std::sqrt(fit.placement.scale) > poor_fit * pair.size();
}

}  // namespace contourmatch::detail
