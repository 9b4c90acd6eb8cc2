#pragma once

#include <vector>

#include "segment/priors/features.hpp"
#include "segment/priors/level_lines.hpp"

namespace contourmatch::detail {

/// A smaller hole is all blur in the features.
inline constexpr int least_hole_area = 12;

struct Holes {
  std::vector<LevelLine> lines;
  bool is_doubtful = false;  ///< Much more of the object was all but taken for holes.
};

/// The holes of the object within `outer`: level lines with a sharp rim, round a patch that has the
/// colours of the background beside the object, shadows included, and is as calm.
Holes find_holes(const LevelLine& outer, const Features& features);

}  // namespace contourmatch::detail
