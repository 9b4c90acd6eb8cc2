// Whether a thresholded boundary is an edge of a part. A threshold also runs through shadows, round
// highlights and texture, and between two colours of one part.
#pragma once

#include <vector>

#include "segment/part.hpp"

namespace contourmatch::detail {

/// Whether every ring of the part is sharp all round, with the background just beyond it.
bool lies_on_edges(const Part& part);

/// The part's holes that lie on edges, if most do. A few among many that do not are glints.
std::vector<TracedRing> true_holes(const Part& part);

}  // namespace contourmatch::detail
