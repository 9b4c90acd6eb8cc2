#include "verify/claims.hpp"

#include <algorithm>

#include "refine/tracker.hpp"

namespace contourmatch::detail {

bool Claims::covers(const Placement& placement) const {
  return std::ranges::any_of(claims_, [&](const Claim& claim) {
    const Placement& other = claim.placement;
    if (norm(other.shift - placement.shift) > other.scale * model_.radius()) {
      return false;
    }
    const Point centre = other.pose().inverse() * placement.shift;
    const Path& hull = model_.hull().vertices();
    for (std::size_t i = 0; i < hull.size(); ++i) {
      if (cross(hull[(i + 1) % hull.size()] - hull[i], centre - hull[i]) < 0) {
        return false;
      }
    }
    return true;
  });
}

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
  const double share = static_cast<double>(std::ranges::count(claimed, false)) /
                       static_cast<double>(std::max<std::size_t>(samples.size(), 1));
  return share < least_on_top_ && covers(placement) ? 0 : share;
}

}  // namespace contourmatch::detail
