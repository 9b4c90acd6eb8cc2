#pragma once

#include <span>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// The corners of the convex hull of one or more valid points, found with exact predicates. They
/// start at the least by `precedes`, and turn as +x turns toward +y. O(n) for points that run round
/// a convex polygon in either direction, O(n log n) at worst.
Path convex_hull(std::span<const Point> points);

}  // namespace contourmatch::detail
