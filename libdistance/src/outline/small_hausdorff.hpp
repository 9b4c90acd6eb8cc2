#pragma once

#include <optional>

#include "contourmatch/distance.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {

/// The Hausdorff distance between two outlines of a few edges each, for which an index would cost
/// more than it saves. `box` holds both, and needs no Frame. Gives nothing if they have more edges
/// or lone points, or in the rare case that the search does not end soon.
std::optional<Distance> small_hausdorff(const Shape& a, const Shape& b, const Box& box);

}  // namespace contourmatch::detail
