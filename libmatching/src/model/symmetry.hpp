// The turns about its origin that leave an outline as it is, within a tolerance at every point.
#pragma once

#include "model/outline.hpp"

namespace contourmatch::detail {

/// The most that noise can move a point of this outline. Tracing leaves errors of up to about half
/// the distance between vertices.
double noise_limit(const Outline& outline);

/// The same for a mask's outline, whose peaks reach the whole distance between vertices.
double peak_noise_limit(const Outline& outline);

/// Whether the outline, moved by `pose`, lies within `tolerance` of itself at every point.
bool maps_onto_itself(const Outline& outline, const Pose& pose, double tolerance);

/// Whether the outline is circles about its origin: polygons of 32 sides or more count.
bool is_round(const Outline& outline, double tolerance);

/// The largest n, up to 360, for which turns by 1/n of the circle map the outline onto itself.
int symmetry_order(const Outline& outline, double tolerance);

}  // namespace contourmatch::detail
