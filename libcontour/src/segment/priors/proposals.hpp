// Outlines of objects: every level line of every plane is a proposal, scored by how well it follows
// edges and parts an object from the background, and the best ones vote.
#pragma once

#include <vector>

#include "contourmatch/extract.hpp"
#include "segment/priors/features.hpp"
#include "segment/priors/level_lines.hpp"

namespace contourmatch::detail {

/// Both scores are logarithms: twice the contrast on the weakest stretch adds up to 0.7.
struct Proposal {
  LevelLine line;
  double score = 0;  ///< Says which object is the one meant.
  double fit = 0;    ///< Says which of one object's outlines is the truest.

  /// The score, less what it owes to the area.
  double clarity() const;
};

/// The highest score first. `polarity` may ask for outlines that are dark or light inside.
std::vector<Proposal> propose_outlines(const Features& features, Foreground polarity);

struct Consensus {
  LevelLine line;
  double contested = 0;  ///< The area on which the vote was split, over the line's.
};

/// The outline of the pixels that the proposals like `leader` mostly enclose. An object of several
/// colours has a fault on each plane, but seldom the same one.
Consensus consensus(const std::vector<Proposal>& proposals, const Proposal& leader, cv::Size size);

}  // namespace contourmatch::detail
