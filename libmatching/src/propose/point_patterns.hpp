// Starts for lone points of which some have no partner. A pair of neighbours is laid on each such
// pair of the other set, and the rest vote (Huttenlocher and Ullman's alignment, 1990).
#pragma once

#include "contour/contour.hpp"
#include "pose/tilt.hpp"
#include "support/context.hpp"

namespace contourmatch::detail {

/// The median distance to the nearest other point; 0 for a single one.
double spacing_of(const Path& points);

/// The likeliest first. The points are in their contours' frames, and a point has a partner within
/// `tolerance`.
std::vector<Placement> align_points(const Path& moving, const Path& fixed,
                                    const OutlineIndex& fixed_index, const Freedom& freedom,
                                    double tolerance, const Context& context);

/// An affine map that holds near one moving point.
struct LocalMap {
  Pose map;
  Point anchor;
};

/// The same for affine maps, which lay a point and two of its neighbours on three such of the other
/// set.
std::vector<LocalMap> align_triples(const Path& moving, const Path& fixed,
                                    const OutlineIndex& fixed_index, const TiltFreedom& freedom,
                                    double tolerance, const Context& context);

}  // namespace contourmatch::detail
