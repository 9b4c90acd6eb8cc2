#include "pose/placement.hpp"

#include <algorithm>

namespace contourmatch::detail {

Placement Freedom::clamp(Placement placement) const {
  if (!turns_freely()) {
    const double middle = (angle.low + angle.high) / 2;
    const bool is_inside = placement.angle >= angle.low && placement.angle <= angle.high;
    const double near = is_inside ? placement.angle : middle + wrapped(placement.angle - middle);
    placement.angle = std::clamp(near, angle.low, angle.high);
  }
  placement.scale = std::clamp(placement.scale, scale.low, scale.high);
  if (line) {
    const double along = dot(placement.shift - line->origin, line->direction);
    placement.shift = line->origin + along * line->direction;
  }
  return placement;
}

bool Freedom::allows_angle(double turn, double slack) const {
  return turns_freely() || std::abs(wrapped(clamp({.angle = turn}).angle - turn)) <= slack + 1e-12;
}

Range allowed_angles(const std::optional<Range>& angle_range) {
  if (!angle_range) {
    return {-infinity, infinity};
  }
  const auto [low, high] = *angle_range;
  if (!std::isfinite(low) || !std::isfinite(high) || low > high) {
    throw OptionError(
        "`angle_range` needs two finite angles, the lower first; for a range across 180 degrees "
        "give, say, 170 to 190");
  }
  if (high - low >= 360) {
    return {-infinity, infinity};
  }
  const double whole_turns = low - std::remainder(low, 360.0);
  return {radians(low - whole_turns), radians(high - whole_turns)};
}

}  // namespace contourmatch::detail
