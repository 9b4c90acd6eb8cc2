#include "verify/claims.hpp"

#include <algorithm>

#include "refine/tracker.hpp"

namespace contourmatch::detail {

double Claims::unclaimed_share(std::span<const Sample> samples, const Placement& placement) const {
  std::vector<bool> claimed(samples.size());
  for (const auto& [other, tolerance] : claims_) {
    if (norm(other.shift - placement.shift) > (other.scale + placement.scale) * model_.radius()) {
      continue;
    }
    const Pose relative = other.pose().inverse() * placement.pose();
    const double reach = tolerance / other.scale;
    Tracker track(model_.index(), samples.size(), reach);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      claimed[i] =
          claimed[i] || track(i, relative * samples[i].point).squared_distance <= reach * reach;
    }
  }
  return static_cast<double>(std::ranges::count(claimed, false)) /
         static_cast<double>(std::max<std::size_t>(samples.size(), 1));
}

}  // namespace contourmatch::detail
