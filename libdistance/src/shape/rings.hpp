#pragma once

#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Positive for a ring that turns as +x turns toward +y.
double signed_area(const Path& ring);

/// Even-odd, in O(n). A point on the ring itself may count as either.
bool encloses(const Path& ring, Point point);

/// For each ring, whether it lies inside an odd number of the others. The rings must not cross.
std::vector<bool> find_holes(const Polygon& polygon);

}  // namespace contourmatch::detail
