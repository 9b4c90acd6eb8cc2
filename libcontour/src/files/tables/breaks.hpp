#pragma once

#include <cstddef>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

inline constexpr std::size_t min_ring_points = 3;

/// A place in a list of points where another contour may begin: after a blank row, say.
struct Break {
  std::size_t point;
  std::size_t line;
};

/// The contours in a list, as its geometry tells: cut at all of the breaks or at none, and after
/// each ring if the list is nothing but closed rings. Throws InputError if that is unclear.
/// `breaks` ascend, and lie after the first point.
std::vector<Path> cut_into_contours(Path points, const std::vector<Break>& breaks);

}  // namespace contourmatch::detail
