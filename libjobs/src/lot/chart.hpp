#pragma once

#include "lot/gauge.hpp"
#include "overlay/drawing.hpp"

namespace contourmatch::detail {

/// A run chart: a circle's diameter on each of `part_count` parts, between its limits.
Drawing draw_chart(const Gauge& gauge, std::size_t part_count);

}  // namespace contourmatch::detail
