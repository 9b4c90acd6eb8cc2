// The sub-pixel edge near an expected one: Sobel's gradient along the pixel row or column that
// crosses it more steeply, and a parabola through the peak (Devernay, 1995). No pixel is
// interpolated, and a sharp step is placed exactly.
#pragma once

#include "support/picture_data.hpp"

namespace contourmatch::detail {

/// Sobel's kernel gives this on a slope of one intensity a pixel.
inline constexpr double sobel_gain = 8;

/// See Pyramid::measure. Both edgels are in the raster's pixels.
Edgel measure_edge(const Raster& raster, const Caliper& caliper, const Edgel& expected);

}  // namespace contourmatch::detail
