#pragma once

#include <span>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail::convex {

/// Some of the valid `points`, in their order, among them every corner of their hull. O(n). That
/// holds for any list; of one that follows an outline, few others are left.
Path hull_candidates(std::span<const Point> points);

}  // namespace contourmatch::detail::convex
