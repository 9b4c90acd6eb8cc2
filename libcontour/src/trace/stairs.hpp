#pragma once

#include "trace/boundary.hpp"
#include "trace/smoothing.hpp"

namespace contourmatch::detail {

/// The ring that a two-level mask's boundary stands for: stairs become slopes, and square corners
/// stay square. So does what lies on the border of a picture of `size`, if that is known.
LocatedRing ring_of_stairs(const Boundary& boundary, cv::Size size = {});

}  // namespace contourmatch::detail
