// Three proofs that a cell holds no vertex of the Voronoi diagram at which the distance to an
// outline peaks. `zone` is a disc that holds the cell and all that is nearest to any of its points.
#pragma once

#include <span>

#include "outline/outline_index.hpp"

namespace contourmatch::detail {

/// The cell lies within `wall`. If all that is near lies beyond, a step back is a step farther
/// away.
bool all_ahead(const OutlineIndex& outline, Zone zone, const Wall& wall, SegmentId hint);

/// `near` are all the segments in the zone. A path that keeps advancing in one direction surrounds
/// no point. This ends the search along boundaries that both shapes share.
bool run_one_way(const OutlineIndex& outline, std::span<const SegmentId> near);

/// `some` are segments in the zone. If all there pass right through, and none crosses another, a
/// point sees only the two between which it lies. This ends the search among long parallel edges.
bool lie_side_by_side(const OutlineIndex& outline, const Zone& zone,
                      std::span<const SegmentId> some);

}  // namespace contourmatch::detail
