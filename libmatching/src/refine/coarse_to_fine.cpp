#include "refine/coarse_to_fine.hpp"

#include "refine/slide.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t few_probes = 32;

/// To a fiftieth of a pixel. Only the last fit of all needs more.
Effort rough_effort(const EdgeFit& fit) {
  return {3, fit.pitch() / 50};
}

}  // namespace

double noise_cutoff(std::vector<double> distances) {
  std::erase(distances, infinity);
  if (distances.empty()) {
    return infinity;
  }
  const auto middle = distances.begin() + std::ssize(distances) / 2;
  std::ranges::nth_element(distances, middle);
  return 8 * *middle;
}

LevelFit CoarseToFine::on_level(const LevelFit& start) const {
  const std::span probes = pair_.model.levels()[start.level].probes;
  EdgeFit fit(pair_, start.level, probes.first(few_probes), start.placement,
              start.level == 0 ? top_reach : probing_reach, start.gain);
  fit.solve(freedom_, probing_cutoff * fit.pitch(), rough_effort(fit));
  return {fit.placement(), start.level, fit.gain(), fit.share_within(near_enough * fit.pitch())};
}

LevelFit CoarseToFine::down_to(LevelFit fit, std::size_t last, double least_support) const {
  while (fit.level < last) {
    const LevelFit finer = on_level({fit.placement, fit.level + 1, fit.gain});
    if (finer.support < least_support) {
      break;
    }
    fit = finer;
  }
  return fit;
}

Placement CoarseToFine::local_search(const Placement& start) const {
  constexpr double sure_agreement = 0.75;
  constexpr double least_gain = 0.03;  // Two probes.
  constexpr int most_steps = 3;
  const std::size_t level = pair_.coverage_level(start.scale);
  const auto fit_from = [&](const Placement& from) {
    EdgeFit fit(pair_, level, pair_.model.levels()[level].probes, from, top_reach, 1);
    fit.solve(freedom_, probing_reach * fit.pitch(), rough_effort(fit));
    return Fit{fit.placement(), fit.agreement(near_enough * fit.pitch())};
  };
  Fit best = fit_from(start);
  const double step = probing_cutoff / near_enough * pair_.tolerance(best.placement.scale);
  for (int steps = 0; steps < most_steps && best.score < sure_agreement; ++steps) {
    const Fit from = best;
    for (const Point direction : {Point{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
      Placement beside = from.placement;
      beside.shift += step * turned(direction, beside.angle);
      best = std::ranges::max(best, fit_from(beside), {}, &Fit::score);
    }
    if (best.score < from.score + least_gain) {
      break;
    }
  }
  return best.placement;
}

LevelFit CoarseToFine::to_finest(const Placement& start) const {
  const LevelFit first = on_level({start, pair_.coverage_level(start.scale)});
  LevelFit last = down_to(first, pair_.finest_level(start.scale), least_kept_share * first.support);
  // Only a fine level may show the ends of a thin part.
  if (const std::optional<Placement> slid = slide(pair_, last.level, last.placement, last.gain)) {
    const auto agreement = [&](const Placement& at) {
      const EdgeFit fit = polish({at, last.level, last.gain});
      return fit.agreement(near_enough * fit.pitch());
    };
    last.placement = agreement(*slid) > agreement(last.placement) ? *slid : last.placement;
  }
  return last;
}

EdgeFit CoarseToFine::polish(const LevelFit& start) const {
  const EdgeLevel& level = pair_.model.levels()[start.level];
  const double scale = start.placement.scale;
  const double reach = std::min(pair_.tolerance(scale) / (scale * level.pitch), probing_cutoff);
  EdgeFit fit(pair_, start.level, level.edgels, start.placement, reach, start.gain);
  fit.solve(freedom_, 1.5 * fit.pitch(), rough_effort(fit));
  const double noise = std::max(noise_cutoff(fit.distances()), 0.1 * fit.pitch());
  fit.solve(freedom_, noise < fit.pitch() ? noise : 1.5 * fit.pitch(), {4, fit.pitch() / 1000});
  return fit;
}

}  // namespace contourmatch::detail
