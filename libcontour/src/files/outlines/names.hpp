// What the name of a table's column, or the key of a JSON record, says of its values.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace contourmatch::detail {

struct Axes {
  std::size_t x = 0;
  std::size_t y = 0;
  bool plain = false;      ///< As "X (mm)" and "pos_x" are, and "x points right" is not.
  bool contested = false;  ///< Other names, such as "x2" beside "x1", have as good a claim.
};

/// Which names are those of the coordinates: x and y, longitude and latitude, column and row...
std::optional<Axes> find_axes(std::span<const std::string_view> names);

/// Throws InputError if the names are contested, or give the two axes different units.
void check_axes(std::span<const std::string_view> names, const Axes& axes, std::size_t line);

enum class Role {
  other,
  axis,     ///< x or y.
  polar,    ///< An angle or a radius.
  index,    ///< Numbers the points.
  id,       ///< Numbers the points, or the contours.
  contour,  ///< Tells the contours apart.
  label,    ///< May tell contours apart, or only stretches of one.
  filler,   ///< A unit, or a word such as "position", that belongs to the name beside it.
};

Role role_of(std::string_view name);

}  // namespace contourmatch::detail
