#pragma once

#include "contourmatch/convex_polygon.hpp"
#include "convex/job.hpp"

namespace contourmatch::detail::convex {

/// `hausdorff` or `cmmr` by any kernel, on one thread. This lets the rivals be tested and timed.
Distance distance_by(Method method, const ConvexPolygon& a, const ConvexPolygon& b, Metric metric);

}  // namespace contourmatch::detail::convex
