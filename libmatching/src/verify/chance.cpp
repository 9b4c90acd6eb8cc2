#include "verify/chance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace contourmatch::detail {

double log_false_alarms(const Model& moving, const Model& fixed, double spacing,
                        const MatchOptions& options, const Match& result) {
  constexpr double resolution = 1e-9;  // Of the spacing: no fit counts as closer.
  const auto count = static_cast<double>(moving.shape().points.size());
  const double paired = std::round(result.coverage * count);
  const double gap = std::max(result.hausdorff, resolution * spacing);
  // Half of all random points have a neighbour within the spacing.
  const double log_near = std::log(-std::expm1(-std::numbers::ln2 * std::pow(gap / spacing, 2)));
  double log_ways = 0;
  for (int i = 0; i < static_cast<int>(paired); ++i) {
    log_ways += std::log((count - i) / (i + 1));
  }
  // Two poses differ if they move a point by the gap.
  const double shifts = std::log(1 + 2 * fixed.radius() / gap);
  const double steps_at_rim = std::log(1 + moving.radius() * result.pose.scale() / gap);
  const bool turns = options.motion != Motion::line && options.motion != Motion::translation;
  // The unknowns of scale, stretch and perspective.
  const int others = options.motion == Motion::perspective  ? 5
                     : options.motion == Motion::affine     ? 3
                     : options.motion == Motion::similarity ? 1
                                                            : 0;
  const double log_poses = (options.motion == Motion::line ? 1 : 2) * shifts +
                           (turns ? steps_at_rim + std::log(2 * std::numbers::pi) : 0) +
                           others * steps_at_rim + (options.mirror ? std::numbers::ln2 : 0);
  return log_poses + log_ways + paired * log_near;
}

}  // namespace contourmatch::detail
