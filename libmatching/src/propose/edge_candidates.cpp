#include "propose/edge_candidates.hpp"

#include "model/raster.hpp"
#include "propose/candidate_pool.hpp"
#include "propose/gradient_search.hpp"
#include "refine/slide.hpp"
#include "support/parallel.hpp"

namespace contourmatch::detail {
namespace {

/// Starts are followed down in their order, until so many have led to nothing new and promising.
constexpr std::size_t patience = 128;
/// From this lead, a local search may still make an instance of it.
constexpr double searched_lead = -5;
/// How many are followed at once. It is fixed, so that the thread count changes nothing.
constexpr std::size_t starts_at_once = 32;
/// Of a round model's turns. Those that tie with the best are sought only for an instance.
constexpr std::size_t turns_followed = 3;

/// The candidates that a start leads to. A round model's turn is swept on the first level that
/// shows it.
std::vector<Candidate> follow(const EdgePair& pair, const Freedom& freedom, const LevelFit& start,
                              double least_support) {
  const CoarseToFine refine(pair, freedom);
  const std::size_t last = pair.coverage_level(start.placement.scale);
  std::vector<LevelFit> fits{refine.on_level(start)};
  if (fits[0].support < least_support) {
    return {};
  }
  if (pair.model.pivot()) {
    std::size_t level = std::min<std::size_t>(1, last);
    while (level < last && pair.model.levels()[level].is_round) {
      ++level;
    }
    fits[0] = refine.down_to(fits[0], level, least_support / 2);
    const LevelFit round = fits[0];
    for (const Placement& turn :
         sweep_turns(pair, pair.model.levels()[round.level].turning, round,
                     round.placement.pose() * *pair.model.pivot(), freedom, turns_followed)) {
      fits.push_back(refine.on_level({turn, round.level, round.gain}));
    }
  }
  std::vector<Candidate> found;
  for (const LevelFit& fit : fits) {
    if (const LevelFit end = refine.down_to(fit, last, least_support);
        end.level == last && end.support >= least_support) {
      found.push_back({end.placement, false, end.support});
      if (const std::optional<Placement> slid = slide(pair, last, end.placement, end.gain)) {
        const LevelFit there = refine.on_level({*slid, last, end.gain});
        found.push_back({there.placement, false, there.support});
      }
    }
  }
  return found;
}

/// A round model has peaks at many turns about one place, and a sweep from the first tries them
/// all.
void drop_turned_repeats(const EdgePair& pair, const Freedom& freedom,
                         std::vector<Candidate>& starts) {
  const double pitch = pair.model.levels()[0].pitch;
  CandidatePool places(pair.model.radius(), 2 * pitch * freedom.scale.high);
  std::erase_if(starts, [&](const Candidate& start) {
    const Placement& at = start.placement;
    const Placement place{0, at.pose() * *pair.model.pivot(), at.scale, at.mirrored};
    return !places.add({place}, near_enough * pitch * at.scale).is_new;
  });
}

}  // namespace

std::vector<Candidate> candidates_from(const EdgePair& pair, const Freedom& freedom,
                                       const Screening& screening, const Placement& start) {
  std::vector<Candidate> found =
      follow(pair, freedom, {freedom.clamp(start)}, least_probed_share * screening.least_coverage);
  for (Candidate& candidate : found) {
    candidate.lead = screening.lead(candidate);
  }
  return found;
}

std::vector<Candidate> edge_candidates(const EdgePair& pair, const Freedom& freedom,
                                       const Screening& screening,
                                       std::span<const Placement> guesses, const Context& context) {
  std::vector<Candidate> starts =
      search_gradients(pair, freedom, screening.least_coverage, context.stage(0.6));
  if (pair.model.pivot()) {
    drop_turned_repeats(pair, freedom, starts);
  }
  const double least_support = least_probed_share * screening.least_coverage;
  const std::size_t top = searched_level(pair, freedom);
  const double radius = pair.model.radius();
  CandidatePool pool(radius, radius * freedom.scale.high / 4);
  for (std::size_t next = 0, end = patience;
       next < std::min(end, starts.size()) && !context.is_out_of_time(); next += starts_at_once) {
    context.report(next, starts.size());
    std::vector<std::vector<Candidate>> found(std::min(starts_at_once, starts.size() - next));
    parallel_for(found.size(), context.threads(), [&](std::size_t i) {
      found[i] = follow(pair, freedom, {starts[next + i].placement, top}, least_support);
      for (Candidate& candidate : found[i]) {
        candidate.lead = screening.lead(candidate);
      }
      std::erase_if(found[i], [](const Candidate& one) { return one.lead < hopeless_lead; });
    });
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const Candidate& candidate : found[i]) {
        const auto [is_new, is_best] =
            pool.add(candidate, 2 * pair.tolerance(candidate.placement.scale));
        if (is_new && is_best && candidate.lead > promising_lead) {
          end = std::max(end, next + i + patience);
        }
      }
    }
  }
  std::vector<Candidate> candidates = std::move(pool).all();
  for (const Placement& guess : guesses) {
    if (reaches_into(pair.scene.levels()[0], guess.shift, guess.scale * radius)) {
      std::ranges::copy(candidates_from(pair, freedom, screening, guess),
                        std::back_inserter(candidates));
    }
  }
  parallel_for(candidates.size(), context.threads(), [&](std::size_t i) {
    if (Candidate& candidate = candidates[i];
        candidate.lead > searched_lead && !context.is_out_of_time()) {
      candidate.placement = CoarseToFine(pair, freedom).local_search(candidate.placement);
    }
  });
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::support);
  return candidates;
}

}  // namespace contourmatch::detail
