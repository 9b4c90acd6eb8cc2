#pragma once

#include <string_view>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// The squares of coordinates up to this, and sums of millions of them, stay finite.
inline constexpr double max_coordinate = 1e150;

inline bool is_valid(Point point) {
  return std::abs(point.x) <= max_coordinate && std::abs(point.y) <= max_coordinate;
}

/// Throws InputError for a shape that is empty or has a vertex that is not valid. The message calls
/// it by `name`, such as "the first shape".
void validate(const Shape& shape, std::string_view name);

}  // namespace contourmatch::detail
