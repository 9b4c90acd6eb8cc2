#include "find/near_symmetries.hpp"

#include "match/starts.hpp"
#include "model/symmetry.hpp"
#include "refine/extremes.hpp"
#include "refine/refiner.hpp"

namespace contourmatch::detail {

std::vector<NearSymmetry> near_symmetries_of(const Outline& model) {
  constexpr double largest_misfit = 0.04;  // In radii, as a root mean square.
  constexpr std::size_t most = 128;
  const double limit = largest_misfit * model.radius();
  const Pair self{model, model, Metric::hausdorff};
  Refiner refiner({model, model}, {.mirror = true});
  std::vector<NearSymmetry> found;
  for (const Fit& start : sweep_starts(self, refiner.freedom(), most, most)) {
    if (start.placement == Placement{} || start.score > 2 * limit) {
      continue;
    }
    if (const Fit rough = refiner.rough(start.placement); rough.score < limit) {
      const Placement placement = refiner.closer(rough.placement).placement;
      found.push_back({placement, value_at(self, placement)});
    }
  }
  // A disc with one notch nearly fits itself at every turn, and so has no valleys to go by.
  constexpr int turns = 360;
  const auto at_turn = [&](double angle) {
    return Refiner({model, model}, Freedom{}.with_angle(angle)).rough({});
  };
  if (at_turn(1).score < limit / 2 && !is_round(model, noise_limit(model))) {
    for (int turn = 1; turn < turns; ++turn) {
      found.push_back({at_turn(2 * pi * turn / turns).placement, infinity});
    }
  }
  return found;
}

}  // namespace contourmatch::detail
