// A mask says only that the edge passes between the two pixel centres of each crack: within an
// interval. Of all the curves that do, each weighed by how little it bends, the mean errs least.
#pragma once

#include <span>
#include <vector>

#include "trace/boundary.hpp"
#include "trace/smoothing.hpp"

namespace contourmatch::detail {

/// Moves the points of a smooth ring, one for each crack, across it to that mean. O(n).
std::vector<EdgePoint> fit_interval_spline(const std::vector<EdgePoint>& ring,
                                           std::span<const Crack> cracks);

}  // namespace contourmatch::detail
