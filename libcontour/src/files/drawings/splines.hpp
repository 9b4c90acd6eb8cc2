#pragma once

#include <optional>

#include "files/outlines/flatten.hpp"

namespace contourmatch::detail {

/// A rational B-spline, as a curve for each span of its knots. `weights` may be empty. Gives
/// nothing if the numbers do not make one.
std::optional<std::vector<Curve>> nurbs_spans(int degree, const std::vector<double>& knots,
                                              const Path& controls,
                                              const std::vector<double>& weights);

Curve cubic_bezier(Point start, Point first, Point second, Point end);

/// The cubic spline through the points, by chord length, as CAD programs fit it. An end without a
/// tangent, given as zero, has no curvature.
std::vector<Curve> interpolating_spans(Path points, bool is_closed, Point start_tangent,
                                       Point end_tangent);

}  // namespace contourmatch::detail
