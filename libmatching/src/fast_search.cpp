#include "fast_search.hpp"

#include <algorithm>

#include "propose/fine_features.hpp"
#include "propose/starts.hpp"
#include "refine/costs.hpp"
#include "refine/solvers.hpp"
#include "symmetry/self_symmetry.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t least_sweep_starts = 4;
constexpr std::size_t most_sweep_starts = 96;

/// In radii: a score above a picture's noise, which a feature left unmatched may explain.
constexpr double doubtful_fit = 0.001;

/// Which fits a stage cannot tell from its best. Lengths are in radii.
struct Cut {
  double ratio;       ///< Of the scores, for the gap between the stage's cost and the metric.
  double resolution;  ///< The score that the stage's own coarseness can add.
  double same;        ///< Placements this near are one.
  std::size_t most;   ///< How many unlike shapes may keep. Like ones keep every near-tie.
};

constexpr double same_rough = 0.03;
constexpr double same_closer = 0.01;

bool is_new(const Fit& fit, const std::vector<Fit>& known, const Pair& pair, double same) {
  return !is_among(fit.placement, known, pair.moving.radius(), same * pair.size(), &Fit::placement);
}

/// The cuts after the rough stage and after the closer one.
std::array<Cut, 2> cuts_for(const Pair& pair, Breadth breadth) {
  const bool field_is_metric = pair.metric == Metric::rms && !pair.hulls;
  Cut rough = field_is_metric ? Cut{1.08, 0.015, same_rough, 5} : Cut{1.5, 0.02, same_rough, 12};
  if (!pair.hulls) {  // The distance field of a long outline is coarser.
    rough.resolution = std::max(rough.resolution, pair.fixed.field().spacing() / 2 / pair.size());
  }
  Cut closer = pair.metric == Metric::hausdorff ? Cut{1.15, 0.005, same_closer, 4}
                                                : Cut{1.02, 0.002, same_closer, 3};
  if (breadth == Breadth::narrow) {
    rough.most = 2;
    closer.most = 1;
  }
  return {rough, closer};
}

void keep_contenders(std::vector<Fit>& fits, const Pair& pair, const Cut& cut) {
  std::ranges::stable_sort(fits, {}, &Fit::score);
  const Fit best = fits.front();
  const double size = pair.size() / std::sqrt(best.placement.scale);
  const double limit = std::hypot(cut.ratio * best.score, cut.resolution * size);
  const std::size_t most = is_poor(best, pair) ? cut.most : fits.size();
  std::vector<Fit> kept;
  for (const Fit& fit : fits) {
    if (kept.empty() ||
        (fit.score <= limit && kept.size() < most && is_new(fit, kept, pair, cut.same))) {
      kept.push_back(fit);
    }
  }
  fits = std::move(kept);
}

std::vector<Fit> rough_fits(const Refiner& refiner, const std::vector<Placement>& trusted,
                            Breadth breadth) {
  const Pair& pair = refiner.pair();
  std::vector<Fit> fits;
  const auto add = [&](const std::vector<Placement>& starts) {
    for (const Placement& start : starts) {
      fits.push_back(refiner.rough(start));
    }
  };
  add(trusted);
  // Every angle of a round outline is a near-tie; a fine feature in it is matched later.
  const bool is_any_round = is_round(pair.moving, noise_limit(pair.moving)) ||
                            is_round(pair.fixed, noise_limit(pair.fixed));
  const std::size_t most = is_any_round ? least_sweep_starts : most_sweep_starts;
  for (const Fit& start : sweep_starts(pair, refiner.freedom(), least_sweep_starts, most)) {
    fits.push_back(refiner.rough(start.placement));
  }
  const Fit& best = *std::ranges::min_element(fits, {}, &Fit::score);
  if (breadth == Breadth::wide && is_poor(best, pair)) {
    add(spread_starts(pair, refiner.freedom()));
  }
  return fits;
}

/// Evenly spaced points have a minimum at every step along themselves. Their hulls have none, so
/// each fit also starts from where those lead it.
void add_hull_fits(const Refiner& refiner, std::vector<Fit>& fits) {
  const Cost cost = hull_cost(refiner.pair());
  for (std::size_t i = 0, count = fits.size(); i < count; ++i) {
    const Placement start = fits[i].placement;
    fits.push_back(polish(cost, start, refiner.freedom(), refiner.pair().arm(start)));
  }
}

/// Adds what the starts for the best fit's unmatched features lead to, for as long as that improves
/// it.
void match_fine_features(Refiner& refiner, std::vector<Fit>& fits) {
  constexpr int most_rounds = 6;
  const Pair& pair = refiner.pair();
  for (int round = 0; round < most_rounds; ++round) {
    const Fit best = fits.front();
    for (const Placement& start : fine_feature_starts(pair, best)) {
      const Fit near = refiner.closer(start);
      if (is_new(near, fits, pair, same_closer)) {
        fits.push_back(refiner.finish(near.placement));
      }
    }
    std::ranges::stable_sort(fits, {}, &Fit::score);
    if (fits.front().placement == best.placement) {
      return;
    }
  }
}

}  // namespace

std::vector<Fit> fast_search(Refiner& refiner, const std::optional<Placement>& guess,
                             Breadth breadth) {
  const Pair& pair = refiner.pair();
  const auto [rough_cut, closer_cut] = cuts_for(pair, breadth);

  std::vector<Placement> trusted;
  if (!pair.hulls) {
    trusted.push_back(hull_start(pair, refiner.freedom()));
  }
  if (guess) {
    trusted.push_back(*guess);
  }
  std::vector<Fit> fits = rough_fits(refiner, trusted, breadth);
  keep_contenders(fits, pair, rough_cut);
  const bool is_ambiguous = fits.size() > 1;

  // A hull has no fine feature unless it is so round that many turns fit alike.
  const bool may_hide_features = !pair.hulls || fits.size() >= least_sweep_starts;

  if (pair.moving.length() == 0 && pair.fixed.length() == 0) {
    add_hull_fits(refiner, fits);
  }
  for (Fit& fit : fits) {
    fit = refiner.closer(fit.placement);
  }
  keep_contenders(fits, pair, closer_cut);

  for (Fit& fit : fits) {
    fit = refiner.finish(fit.placement);
  }
  std::ranges::stable_sort(fits, {}, &Fit::score);

  const bool is_doubtful =
      is_ambiguous ||
      fits.front().score * std::sqrt(fits.front().placement.scale) > doubtful_fit * pair.size();
  if (is_doubtful && may_hide_features && refiner.freedom().turns()) {
    match_fine_features(refiner, fits);
  }
  return fits;
}

}  // namespace contourmatch::detail
