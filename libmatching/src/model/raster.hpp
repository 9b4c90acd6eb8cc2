// Reading a raster between its pixels. Places are in pixels.
#pragma once

#include <algorithm>

#include "support/picture_data.hpp"

namespace contourmatch::detail {

/// Whether `intensity_at` and `gradient_at` may read there.
inline bool is_within(const Raster& raster, Point place) {
  return place.x >= 1 && place.y >= 1 && place.x < raster.width - 2 && place.y < raster.height - 2;
}

/// The nearest place that is within.
inline Point clamped(const Raster& raster, Point place) {
  return {std::clamp(place.x, 1.0, raster.width - 2.01),
          std::clamp(place.y, 1.0, raster.height - 2.01)};
}

/// Whether some of the raster lies within `reach` of a point of the scene.
inline bool reaches_into(const Raster& raster, Point point, double reach) {
  const Point place = raster.to_pixels(point);
  const Point nearest{std::clamp<double>(place.x, 0, raster.width),
                      std::clamp<double>(place.y, 0, raster.height)};
  return raster.pitch * norm(nearest - place) <= reach;
}

/// Bilinear.
inline double intensity_at(const Raster& raster, Point place) {
  const auto x = static_cast<int>(place.x);
  const auto y = static_cast<int>(place.y);
  const auto along = [share = place.x - x](const std::uint8_t* pixel) {
    return pixel[0] + share * (pixel[1] - pixel[0]);
  };
  const double upper = along(raster.at(x, y));
  return upper + (place.y - y) * (along(raster.at(x, y + 1)) - upper);
}

/// Sobel's, at the nearest pixel, in intensities a pixel.
inline Point gradient_at(const Raster& raster, Point place) {
  const Point nearest = place + Point{0.5, 0.5};
  const std::uint8_t* own = raster.at(static_cast<int>(nearest.x), static_cast<int>(nearest.y));
  const std::uint8_t* above = own - raster.stride;
  const std::uint8_t* below = own + raster.stride;
  const int falling = below[1] - above[-1];
  const int rising = above[1] - below[-1];
  return {(falling + rising + 2 * (own[1] - own[-1])) / 8.0,
          (falling - rising + 2 * (*below - *above)) / 8.0};
}

}  // namespace contourmatch::detail
