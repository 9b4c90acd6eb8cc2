#pragma once

#include <span>

#include "contour/contour.hpp"
#include "pose/placement.hpp"
#include "refine/correspondence.hpp"

namespace contourmatch::detail {

/// The nearest point of `fixed` to each of the moving outline's samples.
std::vector<Correspondence> correspondences_of(std::span<const Sample> samples,
                                               const Contour& fixed, const Placement& placement);

/// The covariance of a least-squares placement's angle, and of where `pick` lands, from the
/// residuals of what was seen, in the moving outline's order. `pick` is in the moving frame.
/// Every turn about `free_pivot`, in the fixed frame, is known to fit alike.
Covariance covariance_of(std::span<const Correspondence> seen, const Placement& placement,
                         const Freedom& freedom, double radius, Point pick,
                         std::optional<Point> free_pivot);

/// The same for even samples of one hull's boundary, by a walk round the other's. The placement
/// must lay them roughly on each other.
std::vector<Correspondence> hull_correspondences(const Contour& moving, const Contour& fixed,
                                                 const Placement& placement);

/// The variance of the mean of residuals that follow an outline, and so are correlated.
double variance_of_mean(const std::vector<double>& residuals, int unknowns);

}  // namespace contourmatch::detail
