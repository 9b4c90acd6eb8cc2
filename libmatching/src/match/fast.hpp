#pragma once

#include <optional>
#include <vector>

#include "refine/refiner.hpp"

namespace contourmatch::detail {

/// Whether a fit leaves so much that the shapes are unlike, not just noisy or dented.
inline bool is_poor(const Fit& fit, const Pair& pair) {
  constexpr double largest_good_score = 0.03;  // In radii.
  return fit.score * std::sqrt(fit.placement.scale) > largest_good_score * pair.size();
}

/// Whether unlike shapes get starts all over, or branch and bound follows and will do that work.
enum class Breadth { wide, narrow };

/// The best local optima that many starts lead to, the best first. There is at least one.
std::vector<Fit> fast_search(Refiner& refiner, const std::optional<Placement>& guess,
                             Breadth breadth);

}  // namespace contourmatch::detail
