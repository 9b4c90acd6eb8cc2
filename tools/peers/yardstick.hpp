// ICP from 36 starts on pairs of outlines: the unit in which matching is timed.
#pragma once

#include "peers/contest.hpp"

namespace contourmatch::tools::peers {

struct OutlinePairs {
  static OutlinePairs extracted_from(const std::vector<PicturePair>& pictures);
  static OutlinePairs of_different_silhouettes(Samples& samples);

  std::size_t size() const { return moving.size(); }

  /// The work of ICP on each pair's vertices, its tree included. It leaves the poses in `found`.
  Work icp(std::vector<Pose>& found, bool polish = false) const;

  std::vector<Shape> moving;
  std::vector<Shape> fixed;
};

}  // namespace contourmatch::tools::peers
