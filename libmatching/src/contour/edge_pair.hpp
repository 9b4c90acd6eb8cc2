#pragma once

#include <algorithm>

#include "contour/edge_model.hpp"

namespace contourmatch::detail {

/// A model's edges, and the picture in which they are sought.
struct EdgePair {
  const EdgeModel& model;
  const Pyramid& scene;
  bool is_polar = true;  ///< Or else light and dark may swap, edge by edge.

  /// How many levels above the scene's own pixels the model's `level` lies, at this scale.
  int octave(std::size_t level, double scale) const {
    const double ratio = scale * model.levels()[level].pitch / scene.levels()[0].pitch;
    return static_cast<int>(std::floor(std::log2(ratio) + 0.5));
  }
  /// The scene's level that shows the same detail as the model's.
  std::size_t scene_level(std::size_t level, double scale) const {
    return std::clamp(octave(level, scale), 0, static_cast<int>(scene.levels().size()) - 1);
  }
  const Raster& raster(std::size_t level, double scale) const {
    return scene.levels()[scene_level(level, scale)];
  }
  /// The model's finest level that the scene resolves.
  std::size_t finest_level(double scale) const {
    std::size_t level = model.levels().size() - 1;
    while (level > 0 && octave(level, scale) < 0) {
      --level;
    }
    return level;
  }
};

}  // namespace contourmatch::detail
