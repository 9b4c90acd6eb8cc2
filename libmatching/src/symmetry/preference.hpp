#pragma once

#include <utility>

#include "pose/placement.hpp"

namespace contourmatch::detail {

/// The order among placements that tie, the least first: unmirrored ones, and then by how near the
/// turn is to the `wanted` one.
inline std::pair<bool, double> preference(const Placement& placement, double wanted) {
  return {placement.mirrored, std::abs(wrapped(placement.angle - wanted))};
}

}  // namespace contourmatch::detail
