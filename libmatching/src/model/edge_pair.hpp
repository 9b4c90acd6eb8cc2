#pragma once

#include <algorithm>

#include "model/edge_model.hpp"

namespace contourmatch::detail {

/// In pixels of a level: an edge that is nearer than this is seen.
inline constexpr double near_enough = 1.4;

/// A model's edges, and the picture in which they are sought.
struct EdgePair {
  const EdgeModel& model;
  const Pyramid& scene;
  bool is_polar = true;                   ///< Or else light and dark may swap, edge by edge.
  std::optional<double> given_tolerance;  ///< In the scene's units.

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

  /// The level on which coverage is counted.
  std::size_t coverage_level(double scale) const {
    // The model's radius is there at least this many pixels, and under twice as many. The default
    // tolerance is then 3 to 5% of the radius, which allows for parallax and for parts that differ.
    constexpr double least_radius = 26;
    const double pitch = given_tolerance ? *given_tolerance / scale : model.radius() / least_radius;
    const std::size_t finest = finest_level(scale);
    // The top level of a thin drawing barely tells it from a line.
    std::size_t level =
        model.is_drawing() && !given_tolerance ? std::min<std::size_t>(finest, 1) : 0;
    while (level < finest && model.levels()[level].pitch > pitch) {
      ++level;
    }
    return level;
  }
  /// The level on which intensities are compared: the finest with at most 1,500 pixels on the part.
  /// A finer one would show how each copy differs.
  std::size_t shading_level(double scale) const {
    constexpr double most_pixels = 1500;
    std::size_t level = finest_level(scale);
    while (level > 0 && model.levels()[level].shading.area >
                            most_pixels * std::pow(model.levels()[level].pitch, 2)) {
      --level;
    }
    return level;
  }
  /// The size of a pixel of `level`, in whichever picture has the larger.
  double pitch(std::size_t level, double scale) const {
    return std::max(scale * model.levels()[level].pitch, raster(level, scale).pitch);
  }
  /// The distance within which an edge counts as seen.
  double tolerance(double scale) const {
    return given_tolerance.value_or(near_enough * pitch(coverage_level(scale), scale));
  }
};

}  // namespace contourmatch::detail
