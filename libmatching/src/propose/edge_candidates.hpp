// From the peaks of the gradient search to candidates: each is refined coarse to fine on a few
// probes, and dropped as soon as too few of them are seen.
#pragma once

#include "model/edge_pair.hpp"
#include "propose/candidate.hpp"
#include "support/context.hpp"

namespace contourmatch::detail {

struct Screening {
  double least_coverage = 0;
  /// A candidate's log odds on a few samples, less those that an instance needs.
  std::function<double(const Candidate&)> lead;
};

/// What one start leads to.
std::vector<Candidate> candidates_from(const EdgePair& pair, const Freedom& freedom,
                                       const Screening& screening, const Placement& start);

/// The placements that may yet become instances, the best first. `support` is about the share of
/// the model that is seen. The guesses only add to what would be proposed without them.
std::vector<Candidate> edge_candidates(const EdgePair& pair, const Freedom& freedom,
                                       const Screening& screening,
                                       std::span<const Placement> guesses, const Context& context);

}  // namespace contourmatch::detail
