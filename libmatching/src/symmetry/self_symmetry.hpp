// The turns about its origin that leave an outline as it is, within a tolerance at every point.
#pragma once

#include "contour/contour.hpp"

namespace contourmatch::detail {

/// The most by which noise can set two copies of this contour apart.
double noise_limit(const Contour& outline);

/// Whether the samples, moved by `pose`, all lie within `tolerance` of the outline.
bool lie_on(std::span<const Sample> samples, const Pose& pose, const Contour& outline,
            double tolerance);

/// Whether the outline, moved by `pose`, lies within `tolerance` of itself at every point.
bool maps_onto_itself(const Contour& outline, const Pose& pose, double tolerance);

/// Whether the outline is circles about its origin: polygons of 32 sides or more count.
bool is_round(const Contour& outline, double tolerance);

/// The largest n, up to 360, for which turns by 1/n of the circle map the outline onto itself.
int symmetry_order(const Contour& outline, double tolerance);

}  // namespace contourmatch::detail
