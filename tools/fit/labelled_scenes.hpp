// Scenes in which the instances are known, from a folder's labels.json. docs/benchmarks.md has
// its format.
#pragma once

#include <filesystem>

#include "contourmatch/find.hpp"

namespace contourmatch::fit {

struct LabelledInstance {
  std::string model;  ///< What the name of its model's file begins with.
  Point point;        ///< A point of the model,
  Point position;     ///< where that lies in the scene,
  double reach = 0;   ///< and how far off it may be found.
  double angle_deg = 0;
  double period_deg = 0;     ///< Of the part's symmetry; 0 if its turn is not labelled.
  bool is_optional = false;  ///< To find it is neither right nor wrong.

  bool is_met_by(const std::filesystem::path& file, const Pose& pose) const;
};

struct LabelledScene {
  std::string source;  ///< Scenes of one source are never both fitted on and judged on.
  std::vector<std::filesystem::path> models;
  std::filesystem::path scene;
  FindOptions options;
  double weight = 1;       ///< Of each false placement in the fit,
  double copy_weight = 1;  ///< and of each true one.
  std::vector<LabelledInstance> instances;
};

std::vector<LabelledScene> read_labelled_scenes(const std::filesystem::path& folder);

}  // namespace contourmatch::fit
