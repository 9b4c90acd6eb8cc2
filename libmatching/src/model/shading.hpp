// The pixels of a taught part, as samples to compare with a scene's.
#pragma once

#include <functional>

#include "model/edgel.hpp"

namespace contourmatch::detail {

struct Shade {
  Point point;
  double intensity = 0;
  Point gradient;  ///< In intensities a pixel.
  Point chroma;
  double variance = 0;  ///< Of the intensities of the 3 by 3 pixels round it.
};

struct Shading {
  std::vector<Shade> shades;  ///< Any first part of them is spread over all of the part.
  double area = 0;            ///< That they stand for.
  double range = 1;           ///< Of their intensities, but for specks.
  double two_tone = 0;  ///< The share of the calm area that is either dark or light, as in print.
};

/// Of one level of a picture, within the hull of `edgels` and where `is_part` holds. `edgels` and
/// the result are in a frame about `origin`. `contrast` is that of a typical edge.
Shading shading_of(const Picture::Data& picture, const Pyramid& pyramid, std::size_t level,
                   std::span<const ModelEdgel> edgels, Point origin, double contrast,
                   const std::function<bool(Point)>& is_part);

/// How far apart, in the picture's own pixels, `read_chroma` is to read for a pixel of this level.
inline int chroma_spread(std::size_t level) {
  return (1 << level) / 2;
}

}  // namespace contourmatch::detail
