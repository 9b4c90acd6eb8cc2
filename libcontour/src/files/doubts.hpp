// Coordinates that may not be what they are taken for. Each function gives a warning, or none.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

/// A ring that is plainly an open curve, a list in no order, or a chain with jumps.
std::optional<Warning> doubt_about_list(const Path& list, PointsAs points_as);

/// Longitudes and latitudes, by their values and by the start of the `text` that they came in.
std::optional<Warning> doubt_about_degrees(const Shape& shape, std::string_view text);

}  // namespace contourmatch::detail
