#pragma once

#include "contourmatch/shape.hpp"

namespace contourmatch::detail::convex {

/// The area of `intersection`, in one pass and without building it. For the corners that
/// `convex_hull` gives.
double overlap_area(const Path& a, const Path& b);

}  // namespace contourmatch::detail::convex
