// Every copy of a model in a scene, where parts touch, overlap, leave the frame and lie among
// others.
#pragma once

#include <optional>
#include <vector>

#include "contourmatch/model.hpp"

namespace contourmatch {

struct FindOptions {
  double min_coverage = 0.5;  ///< The least share of the model's outline that must be seen.
  /// How far an edge of the scene may lie from the model's and still count as seen. By default
  /// 1.5% of the model's radius, or the two outlines' noise if that is more, up to 6%.
  std::optional<double> edge_tolerance;
  std::optional<int> max_count;
  bool mirror = false;
  std::optional<Range> angle_range;  ///< In degrees.
  std::optional<Range> scale_range;  ///< By default the scale is exactly 1.
  std::optional<Point> pick;         ///< The point of the model that `position` follows.
  /// Where the parts lay in the last frame. A symmetric part near one keeps the turn nearest to it.
  std::vector<Guess> guesses;
};

/// Each instance once, best first. All the scene's outlines count, holes too; an empty scene has no
/// instance.
std::vector<Instance> find(const Model& model, const Shape& scene, const FindOptions& options = {});

}  // namespace contourmatch
