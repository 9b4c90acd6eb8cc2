// A long part, or a set of parallel tracks, fits itself nearly as well when it is slid along its
// length, and ICP feels no pull from ends that are out of reach. So that direction is searched.
#pragma once

#include <optional>

#include "model/edge_pair.hpp"
#include "pose/placement.hpp"

namespace contourmatch::detail {

/// The placement along the weakly held direction at which the few edgels that do hold it lie best
/// on the scene's gradients. None if they are seen already, or if no direction is weak. `gain`
/// is the scene's contrast over the model's.
std::optional<Placement> slide(const EdgePair& pair, std::size_t level, const Placement& start,
                               double gain);

}  // namespace contourmatch::detail
