// Whether a thresholded boundary is an edge of a part. A threshold also runs through shadows, round
// highlights and texture, and between two colours of one part.
#pragma once

#include "trace/outline.hpp"

namespace contourmatch::detail {

/// Whether every ring of the part is sharp all round, with the background just beyond it.
bool lies_on_edges(const TracedPart& part);

}  // namespace contourmatch::detail
