#pragma once

#include <optional>
#include <vector>

#include "refine/refiner.hpp"

namespace contourmatch::detail {

/// A rough score above this many radii means unlike shapes, not noise.
inline constexpr double poor_fit = 0.03;

/// The best local optima that many starts lead to, the best first. There is at least one.
std::vector<Fit> fast_search(Refiner& refiner, const std::optional<Placement>& guess = {});

}  // namespace contourmatch::detail
