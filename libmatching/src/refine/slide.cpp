#include "refine/slide.hpp"

#include "refine/gradient_response.hpp"

namespace contourmatch::detail {

std::optional<Placement> slide(const EdgePair& pair, std::size_t level, const Placement& start,
                               double gain) {
  // Of the full response:
  constexpr double mostly_seen = 0.75;
  constexpr double least_gain = 0.15;  // More than noise gives.
  const EdgeLevel& edges = pair.model.levels()[level];
  if (edges.holding.empty()) {
    return std::nullopt;
  }
  const Raster& raster = pair.raster(level, start.scale);
  const auto response = [&](const Placement& at) {
    return gradient_response(raster, edges.holding, at, gain, pair.is_polar);
  };
  const double here = response(start);
  if (here >= mostly_seen) {
    return std::nullopt;
  }
  const Point step = raster.pitch / start.scale * linear(start.pose(), edges.weak_direction);
  // Slid by more than its radius, under half of the part would have been seen.
  const auto reach = static_cast<int>(pair.model.radius() * start.scale / raster.pitch);
  std::optional<Placement> best;
  double most = here + least_gain;
  for (int steps = -reach; steps <= reach; ++steps) {
    Placement slid = start;
    slid.shift += steps * step;
    if (const double score = response(slid); score > most) {
      most = score;
      best = slid;
    }
  }
  return best;
}

}  // namespace contourmatch::detail
