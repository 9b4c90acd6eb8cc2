// Homographies from a picture's gradients: the rigid search runs on each simulated view of the
// model, and its peaks are refined coarse to fine, with more unknowns on each level.
#pragma once

#include "model/edge_pair.hpp"
#include "propose/tilted_starts.hpp"

namespace contourmatch::detail {

/// Each once, the best first. `support` is the probes' agreement on the level that coverage is
/// counted on.
std::vector<TiltCandidate> tilted_edge_candidates(const EdgePair& pair, const TiltFreedom& freedom,
                                                  double least_coverage,
                                                  std::span<const Placement> guesses,
                                                  const Context& context);

}  // namespace contourmatch::detail
