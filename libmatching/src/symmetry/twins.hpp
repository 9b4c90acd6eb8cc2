// A part that nearly fits itself has twins in a picture: other turns and mirror images in the same
// place. Its clear edges decide among them where they can, and else its faint marks. The rest tie.
#pragma once

#include "propose/candidate.hpp"
#include "refine/coarse_to_fine.hpp"

namespace contourmatch::detail {

struct Twins {
  EdgeFit best;
  std::vector<Placement> ties;
  std::optional<Point> free_pivot;  ///< Every turn about it fits alike.
};

/// Polishes `own`, and its twins among `others` or round the model's pivot. `others` are all the
/// candidates of the model, the best first, and `candidate` is the one that `own` came from.
Twins compare_twins(const EdgePair& pair, const Freedom& freedom, const LevelFit& own,
                    const Candidate& candidate, std::span<const Candidate> others);

}  // namespace contourmatch::detail
