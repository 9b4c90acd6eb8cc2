#pragma once

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Positive for a ring that turns as +x turns toward +y.
double signed_area(const Path& ring);

/// Even-odd and exact, in O(n). A point on the ring itself may count as either.
bool encloses(const Path& ring, Point point);

}  // namespace contourmatch::detail
