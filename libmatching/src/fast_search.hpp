#pragma once

#include <optional>
#include <vector>

#include "refine/refiner.hpp"

namespace contourmatch::detail {

/// Whether unlike shapes get starts all over, or branch and bound follows and will do that work.
enum class Breadth { wide, narrow };

/// The best local optima that many starts lead to, the best first. There is at least one.
std::vector<Fit> fast_search(Refiner& refiner, const std::optional<Placement>& guess,
                             Breadth breadth);

}  // namespace contourmatch::detail
