// From loose curves to rings.
#pragma once

#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

struct Chained {
  std::vector<Path> rings;
  std::vector<Path> chains;  ///< What does not close.
};

/// Joins curves whose ends lie within `gap`, in expected linear time. Dead ends are set aside
/// first, a fork is taken straight on, and a curve that is drawn twice counts once.
Chained chain_curves(std::vector<Path> curves, double gap);

}  // namespace contourmatch::detail
