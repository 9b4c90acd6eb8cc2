#include "edge_locator.hpp"

#include "contourmatch/find.hpp"
#include "propose/candidate_pool.hpp"
#include "propose/gradient_search.hpp"
#include "support/parallel.hpp"
#include "verify/appearance.hpp"

namespace contourmatch::detail {
namespace {

// In pixels of a level:
/// The error that the level above leaves, and that of a peak on the top level.
constexpr double probing_reach = 2;
constexpr double top_reach = 1.5;
/// Tukey's cut-off while probing: an edge at the end of the reach must still pull a little.
constexpr double probing_cutoff = 2.5;
/// An edge that is nearer than this is seen.
constexpr double near_enough = 1.4;
/// Coverage is judged where the model's radius is at least this, and under twice this. The default
/// tolerance is then 3 to 5% of the radius, which allows for parallax and for parts that differ.
constexpr double judged_radius = 26;

constexpr std::size_t probes_in_descent = 32;
/// So few probes may show as little as this share of the true coverage.
constexpr double least_probed_share = 0.75;
/// Starts are followed down in their order, until so many have led to nothing new and promising.
constexpr std::size_t patience = 128;
/// How many are followed at once. It is fixed, so that the thread count changes nothing.
constexpr std::size_t starts_at_once = 32;

/// Eight medians of the finite distances, at which Tukey's loss is 97% efficient.
double noise_cutoff(std::vector<double> distances) {
  std::erase(distances, infinity);
  if (distances.empty()) {
    return infinity;
  }
  const auto middle = distances.begin() + std::ssize(distances) / 2;
  std::ranges::nth_element(distances, middle);
  return 8 * *middle;
}

}  // namespace

EdgeLocator::EdgeLocator(const EdgePair& pair, const EdgeSearch& search)
    : pair_(pair),
      search_(search),
      contour_(pair.model.contour(judging_level(search.freedom.scale.high))) {
  for (const ModelEdgel& probe :
       pair.model.levels()[judging_level(search.freedom.scale.high)].probes) {
    probes_.push_back({probe.point, probe.normal, 0, probe.chain});
  }
  probes_.resize(probes_in_descent);
}

std::size_t EdgeLocator::judging_level(double scale) const {
  const double pitch =
      search_.tolerance ? *search_.tolerance / scale : pair_.model.radius() / judged_radius;
  const std::size_t finest = pair_.finest_level(scale);
  // The top level of a thin drawing barely tells it from a line.
  std::size_t level =
      pair_.model.is_drawing() && !search_.tolerance ? std::min<std::size_t>(finest, 1) : 0;
  while (level < finest && pair_.model.levels()[level].pitch > pitch) {
    ++level;
  }
  return level;
}

double EdgeLocator::tolerance(const Placement& placement) const {
  const std::size_t level = judging_level(placement.scale);
  return search_.tolerance.value_or(near_enough *
                                    std::max(placement.scale * pair_.model.levels()[level].pitch,
                                             pair_.raster(level, placement.scale).pitch));
}

Claims EdgeLocator::claims() const {
  // Slid along its long edges, a part fits itself well. Parts that are really stacked share few.
  constexpr double least_own_on_top = 0.8;
  return Claims(contour_, least_own_on_top);
}

EdgeFit EdgeLocator::probe(std::size_t level, const Placement& placement, const Freedom& freedom,
                           double gain) const {
  EdgeFit fit(pair_, level, std::span(pair_.model.levels()[level].probes).first(probes_in_descent),
              placement, level == 0 ? top_reach : probing_reach, gain);
  fit.solve(freedom, probing_cutoff * fit.pitch(), 3);
  return fit;
}

void EdgeLocator::descend(const Placement& start, std::size_t level, bool may_sweep,
                          std::vector<Candidate>& found) const {
  const std::size_t last = judging_level(start.scale);
  Candidate candidate{start};
  double gain = EdgeFit::unknown_gain;
  for (; level <= last; ++level) {
    if (may_sweep && level > 0 && (level == last || !pair_.model.levels()[level].is_round)) {
      may_sweep = false;
      for (const Placement& turn :
           sweep_turns(pair_, level, candidate.placement, search_.freedom)) {
        descend(turn, level, false, found);
      }
    }
    const EdgeFit fit = probe(level, candidate.placement, search_.freedom, gain);
    candidate = {fit.placement(), false, fit.share_within(near_enough * fit.pitch())};
    gain = fit.gain();
    if (candidate.support < least_probed_share * search_.least_coverage) {
      return;
    }
  }
  found.push_back(candidate);
}

std::vector<Candidate> EdgeLocator::candidates(std::span<const Placement> guesses,
                                               const Context& context) const {
  std::vector<Candidate> starts =
      search_gradients(pair_, search_.freedom, search_.least_coverage, context);
  for (const Placement& guess : guesses) {
    starts.insert(starts.begin(), {search_.freedom.clamp(guess)});
  }
  // Clutter and noise seldom reach this agreement.
  const auto is_promising = [&, least = pair_.is_polar ? 0.52 : 0.65](const Candidate& candidate) {
    const Placement& at = candidate.placement;
    const std::size_t level = judging_level(at.scale);
    return candidate.support > least &&
           EdgeFit(pair_, level, pair_.model.levels()[level].probes, at, 1)
                   .agreement(tolerance(at)) > least;
  };
  const double radius = pair_.model.radius();
  CandidatePool pool(radius, radius * search_.freedom.scale.high / 4);
  for (std::size_t next = 0, end = guesses.size() + patience; next < std::min(end, starts.size());
       next += starts_at_once) {
    context.report(next, starts.size());
    std::vector<std::vector<Candidate>> found(std::min(starts_at_once, starts.size() - next));
    parallel_for(found.size(), context.threads(), [&](std::size_t i) {
      descend(starts[next + i].placement, 0, pair_.model.pivot().has_value(), found[i]);
    });
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const Candidate& candidate : found[i]) {
        if (pool.add(candidate, 2 * tolerance(candidate.placement)) && is_promising(candidate)) {
          end = std::max(end, next + i + patience);
        }
      }
    }
  }
  return std::move(pool).best_first();
}

Placement EdgeLocator::climb(const Candidate& candidate) const {
  constexpr double sure_agreement = 0.75;
  constexpr double least_gain = 0.03;  // Two probes.
  constexpr int most_steps = 3;
  const std::size_t level = judging_level(candidate.placement.scale);
  const auto fit_from = [&](const Placement& start) {
    EdgeFit fit(pair_, level, pair_.model.levels()[level].probes, start, top_reach, 1);
    fit.solve(search_.freedom, probing_reach * fit.pitch(), 3);
    return Fit{fit.placement(), fit.agreement(near_enough * fit.pitch())};
  };
  Fit best = fit_from(candidate.placement);
  const double step = probing_cutoff / near_enough * tolerance(best.placement);
  for (int steps = 0; steps < most_steps && best.score < sure_agreement; ++steps) {
    const Fit from = best;
    for (const Point direction : {Point{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
      Placement start = from.placement;
      start.shift += step * turned(direction, start.angle);
      best = std::ranges::max(best, fit_from(start), {}, &Fit::score);
    }
    if (best.score < from.score + least_gain) {
      break;
    }
  }
  return best.placement;
}

EdgeLocator::Settled EdgeLocator::settle(const Placement& placement, const Freedom& freedom) const {
  // A level that loses more of the edges shows detail in which this part differs from the model.
  constexpr double least_share = 0.65;
  const std::size_t first = judging_level(placement.scale);
  const EdgeFit start = probe(first, placement, freedom, EdgeFit::unknown_gain);
  const double support = start.share_within(near_enough * start.pitch());
  Settled settled{start.placement(), first, start.gain()};
  for (std::size_t level = first + 1; level <= pair_.finest_level(placement.scale); ++level) {
    const EdgeFit fit = probe(level, settled.placement, freedom, settled.gain);
    if (fit.share_within(near_enough * fit.pitch()) < least_share * support) {
      break;
    }
    settled = {fit.placement(), level, fit.gain()};
  }
  return settled;
}

EdgeFit EdgeLocator::fit_all(const Settled& at, const Freedom& freedom) const {
  const EdgeLevel& level = pair_.model.levels()[at.level];
  const double reach = tolerance(at.placement) / (at.placement.scale * level.pitch);
  EdgeFit fit(pair_, at.level, level.edgels, at.placement, std::min(reach, probing_cutoff),
              at.gain);
  fit.solve(freedom, 1.5 * fit.pitch(), 3);
  if (const double cutoff = std::max(noise_cutoff(fit.distances()), 0.1 * fit.pitch());
      cutoff < fit.pitch()) {
    fit.solve(freedom, cutoff, 4);
  }
  return fit;
}

EdgeFit EdgeLocator::judge(const Placement& placement) const {
  const std::size_t level = judging_level(placement.scale);
  const EdgeLevel& edges = pair_.model.levels()[level];
  return {pair_, level, edges.edgels, placement,
          tolerance(placement) / (placement.scale * edges.pitch)};
}

Located EdgeLocator::located_by(const EdgeFit& fit) const {
  const Placement& placement = fit.placement();
  EdgeInliers fine = find_inliers(fit, tolerance(placement));
  Located located{.candidate = {placement}, .correspondences = std::move(fine.correspondences)};
  const bool is_judged =
      fit.edgels().data() == pair_.model.levels()[judging_level(placement.scale)].edgels.data();
  located.inliers = is_judged ? fine : find_inliers(judge(placement), tolerance(placement));
  located.inliers.rms = fine.rms;
  return located;
}

std::vector<Placement> EdgeLocator::rivals_of(const Settled& own, const Candidate& candidate,
                                              std::span<const Candidate> others) const {
  constexpr double support_margin = 0.15;  // Twice the standard error of 32 probes.
  constexpr double least_shared = 0.55;
  const Placement& placement = own.placement;
  std::vector<Placement> rivals;
  Claims claims(contour_);
  claims.add(placement, tolerance(placement));
  for (const Candidate& other : others) {
    if (other.support < candidate.support - support_margin) {
      break;
    }
    if (&other != &candidate &&
        norm(other.placement.shift - placement.shift) <
            pair_.model.radius() * placement.scale / 2 &&
        claims.unclaimed_share(probes_, other.placement) < 1 - least_shared) {
      rivals.push_back(other.placement);
    }
  }
  if (pair_.model.pivot() && own.level > judging_level(placement.scale)) {
    std::ranges::copy(sweep_turns(pair_, own.level, placement, search_.freedom),
                      std::back_inserter(rivals));
  }
  return rivals;
}

Located EdgeLocator::finish(const Candidate& candidate, std::span<const Candidate> others) const {
  const Settled first = settle(climb(candidate), search_.freedom);
  EdgeFit best = fit_all(first, search_.freedom);
  if (pair_.model.pivot() && pair_.model.levels()[first.level].turning.empty()) {
    Located round = located_by(best);
    round.free_pivot = best.placement().pose() * *pair_.model.pivot();
    return round;
  }
  const std::vector<Placement> rivals = rivals_of(first, candidate, others);
  if (rivals.empty()) {
    return located_by(best);
  }
  const double reach = near_enough * best.pitch();
  EdgeInliers most = find_inliers(best, reach);
  std::vector<Fit> tried{{best.placement(), most.agreement}};
  for (const Placement& rival : rivals) {
    Settled settled = settle(rival, search_.freedom);
    if (settled.level < first.level || is_among(settled.placement, tried, pair_.model.radius(),
                                                reach, std::mem_fn(&Fit::placement))) {
      continue;
    }
    settled.level = first.level;
    EdgeFit fit = fit_all(settled, search_.freedom);
    EdgeInliers inliers = find_inliers(fit, reach);
    tried.push_back({fit.placement(), inliers.agreement});
    if (inliers.agreement > most.agreement) {
      most = std::move(inliers);
      best = std::move(fit);
    }
  }
  // Noise costs the seen edges some agreement, and up to a fifth of that by chance.
  const double chance = 0.01 + (most.coverage - most.agreement) / 5;
  Located located = located_by(best);
  for (const Fit& fit : tried) {
    if (fit.score >= most.agreement - chance && fit.placement != best.placement()) {
      located.ties.push_back(fit.placement);
    }
  }
  return located;
}

void EdgeLocator::resolve_ties(Located& located, std::optional<double> guessed_angle) const {
  const double wanted = search_.freedom.clamp({.angle = guessed_angle.value_or(0)}).angle;
  Placement chosen = located.candidate.placement;
  if (located.free_pivot) {
    chosen = chosen.turned_about(*located.free_pivot, wanted - chosen.angle);
  }
  const auto rank = [&](const Placement& placement) {
    return std::pair(placement.mirrored, std::abs(wrapped(placement.angle - wanted)));
  };
  for (Placement& tie : located.ties) {
    if (rank(tie) < rank(chosen)) {
      std::swap(tie, chosen);
    }
  }
  if (chosen != located.candidate.placement) {
    const Freedom freedom =
        located.free_pivot ? search_.freedom.with_angle(wanted) : search_.freedom;
    Located moved = located_by(fit_all(settle(chosen, freedom), freedom));
    moved.ties = std::move(located.ties);
    moved.free_pivot = located.free_pivot;
    located = std::move(moved);
  }
}

bool EdgeLocator::fits_better(const Located& a, const Located& b) const {
  return credit(a, false) > credit(b, false);
}

double EdgeLocator::credit(const Located& located, bool is_stacked) const {
  // Out of focus, an edge is the fainter the finer the level.
  constexpr double least_gain_kept = 0.75;
  const Placement& placement = located.candidate.placement;
  const auto& levels = pair_.model.levels();
  std::size_t level = judging_level(placement.scale);
  const auto gain_on = [&](std::size_t at) {
    return EdgeFit(pair_, at, std::span(levels[at].probes).first(probes_in_descent), placement, 1)
        .gain();
  };
  if (level > 0 && gain_on(level) < least_gain_kept * gain_on(level - 1)) {
    --level;
  }
  const EdgeFit fit(pair_, level, levels[level].edgels, placement, 1);
  const auto [as_whole, as_hidden] = likeness_of(pair_, level, fit);
  const double likeness = is_stacked ? as_hidden : std::max(as_whole, as_hidden);
  // A look-alike falls short of the default, so that a lower `min_coverage` admits it.
  const double coverage = located.inliers.coverage;
  return likeness >= 0 ? coverage : std::min(coverage, FindOptions().min_coverage + likeness / 2);
}

std::vector<Correspondence> EdgeLocator::correspondences(const Located& located) const {
  // Only those that pulled on the pose say how well it is known.
  const Pose pose = located.candidate.placement.pose();
  const auto gap = [&](const Correspondence& one) {
    return std::abs(dot(pose * one.sample.point - one.point, one.normal));
  };
  std::vector<Correspondence> pulling = located.correspondences;
  std::vector<double> gaps(pulling.size());
  std::ranges::transform(pulling, gaps.begin(), gap);
  const double limit = noise_cutoff(std::move(gaps)) * 2 / 3;
  std::erase_if(pulling, [&](const Correspondence& one) { return gap(one) > limit; });
  return pulling;
}

}  // namespace contourmatch::detail
