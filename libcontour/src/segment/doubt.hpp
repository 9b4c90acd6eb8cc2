// Whether an outline may be wrong: a logistic model on how far the cut and its priors disagree.
#pragma once

#include "segment/graph_cut.hpp"
#include "segment/priors/proposals.hpp"

namespace contourmatch::detail {

/// `agreed` is the level lines' account of the same part, on `overview`. The cut must not be empty.
DoubtTerms doubt_terms(const Cut& cut, const EnergyWeights& weights, const Consensus& agreed,
                       const Viewport& overview);

/// The log odds that the outline is wrong.
double doubt_of(const DoubtTerms& terms, const DoubtTerms& weights);

}  // namespace contourmatch::detail
