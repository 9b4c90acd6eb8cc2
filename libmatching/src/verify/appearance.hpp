// Whether a placement shows the model, or only something that shares many of its edges.
#pragma once

#include "verify/edge_inliers.hpp"

namespace contourmatch::detail {

/// How much the scene speaks for a fit being a copy of the model, on the scale of coverage: above
/// zero for a copy, and below for a look-alike.
struct Likeness {
  double as_whole = 0;   ///< Changed by light, parallax or manufacture.
  double as_hidden = 0;  ///< In part, and otherwise exact.
};

/// `fit` is of all the edgels of `level`.
Likeness likeness_of(const EdgePair& pair, std::size_t level, const EdgeFit& fit);

}  // namespace contourmatch::detail
