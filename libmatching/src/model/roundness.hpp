// Edges that run round one point. A turn slides them along themselves, so they cannot fix it.
#pragma once

#include "model/edgel.hpp"

namespace contourmatch::detail {

bool is_round_about(std::span<const ModelEdgel> edgels, Point pivot);

/// The point that most normals pass through, if there is one.
std::optional<Point> pivot_of(std::span<const ModelEdgel> edgels);

/// The edgels, `pitch` apart, that a turn about `pivot` moves off their edge.
std::vector<ModelEdgel> turning_edgels(std::span<const ModelEdgel> edgels, Point pivot,
                                       double pitch);

}  // namespace contourmatch::detail
