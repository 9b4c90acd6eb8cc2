// The intensities of a model's picture, by which a look-alike is told from a copy.
#pragma once

#include "contour/edgel.hpp"

namespace contourmatch::detail {

struct Shade {
  Point point;
  double intensity = 0;
};

struct Shading {
  std::vector<Shade> within;                 ///< On a grid, within the edges' hull.
  std::vector<std::array<Shade, 2>> beside;  ///< On both sides of each edgel.
  double dark = 0;                           ///< The range of intensities, but for specks.
  double light = 1;
  double two_tone = 0;   ///< The share of the calm area that is either dark or light, as in print.
  double edge_area = 1;  ///< How many of `within` lie on edges.
};

/// `edgels` and the result are in a frame about `origin`. `contrast` is that of a typical edge.
Shading shading_of(const Pyramid& pyramid, std::size_t level, std::span<const ModelEdgel> edgels,
                   Point origin, double contrast);

}  // namespace contourmatch::detail
