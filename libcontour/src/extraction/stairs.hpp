#pragma once

#include "contourmatch/shape.hpp"
#include "extraction/boundary.hpp"

namespace contourmatch::detail {

/// The ring that a two-level mask's boundary stands for: stairs become slopes, and square corners
/// stay square.
Path ring_of_stairs(const Boundary& boundary);

}  // namespace contourmatch::detail
