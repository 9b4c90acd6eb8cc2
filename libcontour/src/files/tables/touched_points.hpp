#pragma once

#include "contourmatch/camera.hpp"

namespace contourmatch::detail {

/// See `read_touched_points`.
std::vector<TouchedPoint> parse_touched_points(std::string_view text);

}  // namespace contourmatch::detail
