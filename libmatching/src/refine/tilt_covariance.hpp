// How well correspondences hold a homography.
#pragma once

#include "refine/homography_fit.hpp"

namespace contourmatch::detail {

/// The covariance of the nearest similarity's angle, and of where `pick` lands, from the residuals
/// of `seen`, which follow the moving outline. `pick` is in the moving frame.
Covariance tilt_covariance(std::span<const Incidence> seen, const Homography& homography,
                           const TiltFreedom& freedom, Point pick);

/// Whether some step moves the points almost wholly along their edges, as for an ellipse.
bool is_loosely_held(std::span<const Incidence> seen, const Homography& homography,
                     const TiltFreedom& freedom);

/// Whether a long step in the direction that is held least fits as well, once the other unknowns
/// have followed it: the mean square then grows by less than `slack` squared.
bool leaves_motion_free(const Association& associate, const Homography& homography,
                        const TiltFreedom& freedom, const Loss& loss, double slack);

}  // namespace contourmatch::detail
