#include "symmetry/twins.hpp"

#include "propose/gradient_search.hpp"
#include "verify/edge_inliers.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t most_twins = 128;  // The teeth of a fine gear.

/// Whether most of the model's probes under `other` lie on its edges under `own`.
bool shares_edges(const EdgePair& pair, const Placement& own, const Placement& other) {
  constexpr std::size_t tried_probes = 16;
  constexpr double least_shared = 0.55;
  const EdgeLevel& level = pair.model.levels()[pair.coverage_level(own.scale)];
  const Pose relative = own.pose().inverse() * other.pose();
  const double reach = pair.tolerance(own.scale) / own.scale;
  const auto is_shared = [&](const ModelEdgel& probe) {
    return std::ranges::any_of(level.edgels,
                               [&, point = relative * probe.point](const Edgel& edgel) {
                                 return squared_norm(edgel.point - point) <= reach * reach;
                               });
  };
  return static_cast<double>(std::ranges::count_if(std::span(level.probes).first(tried_probes),
                                                   is_shared)) > least_shared * tried_probes;
}

std::vector<Placement> starts_of_twins(const EdgePair& pair, const Freedom& freedom,
                                       const LevelFit& own, const Candidate& candidate,
                                       std::span<const Candidate> others) {
  constexpr double support_margin = 0.15;  // Twice the standard error of 32 probes.
  // A thread may fit more exactly the wrong way round, where the head then explains far less.
  constexpr double amount_margin = 0.1;
  const Placement& placement = own.placement;
  const double radius = pair.model.radius();
  std::vector<Placement> starts;
  for (const Candidate& other : others) {
    if (other.support < candidate.support - support_margin || starts.size() == most_twins) {
      break;
    }
    if (other.amount >= candidate.amount - amount_margin * std::abs(candidate.amount) &&
        squared_norm(other.placement.shift - placement.shift) <
            std::pow(radius * placement.scale / 2, 2) &&
        separation(other.placement, placement, radius) > pair.tolerance(placement.scale) &&
        shares_edges(pair, placement, other.placement)) {
      starts.push_back(other.placement);
    }
  }
  std::ranges::copy(
      sweep_turns(pair, pair.model.levels()[own.level].turning, own, freedom, most_twins),
      std::back_inserter(starts));
  return starts;
}

/// Which of the faint marks are seen, on all the levels down to `own`'s.
std::vector<bool> seen_marks(const EdgePair& pair, const LevelFit& own,
                             const Placement& placement) {
  constexpr double least_contrast = 0.5;  // Of the expected.
  std::vector<bool> seen;
  for (std::size_t level = pair.coverage_level(own.placement.scale); level <= own.level; ++level) {
    const EdgeFit fit(pair, level, pair.model.levels()[level].marks, placement, 1, own.gain);
    const std::vector<double> distances = fit.distances();
    for (std::size_t i = 0; i < distances.size(); ++i) {
      seen.push_back(distances[i] <= fit.pitch() &&
                     fit.found()[i].contrast >=
                         least_contrast * own.gain * fit.edgels()[i].contrast);
    }
  }
  return seen;
}

/// McNemar's test (1947): whether `a` sees more of the marks than `b` does, beyond chance.
bool sees_more(const std::vector<bool>& a, const std::vector<bool>& b) {
  // In standard deviations. It is high, as the edgels of one chain are seen together.
  constexpr double beyond_chance = 4;
  double lead = 0;
  double differing = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    lead += (a[i] ? 1 : 0) - (b[i] ? 1 : 0);
    differing += a[i] != b[i] ? 1 : 0;
  }
  return lead > beyond_chance * std::sqrt(differing);
}

/// For a model whose clear edges are all round: the turn that its marks give, if they do.
std::optional<Placement> turn_by_marks(const EdgePair& pair, const Freedom& freedom,
                                       const LevelFit& own, Point pivot) {
  for (const Placement& turn :
       sweep_turns(pair, pair.model.levels()[own.level].marks, own, freedom, 1)) {
    if (sees_more(seen_marks(pair, own, turn),
                  seen_marks(pair, own, turn.turned_about(pivot, 2)))) {
      return turn;
    }
  }
  return std::nullopt;
}

struct Twin {
  EdgeFit fit;
  double agreement = 0;
  double coverage = 0;
  std::vector<bool> marks;
};

}  // namespace

Twins compare_twins(const EdgePair& pair, const Freedom& freedom, const LevelFit& own,
                    const Candidate& candidate, std::span<const Candidate> others) {
  const CoarseToFine refine(pair, freedom);
  EdgeFit first = refine.polish(own);
  if (pair.model.pivot() && pair.model.levels()[own.level].turning.empty()) {
    const Point pivot = first.placement().pose() * *pair.model.pivot();
    if (const auto turn =
            turn_by_marks(pair, freedom, {first.placement(), own.level, own.gain}, pivot)) {
      return {
          CoarseToFine(pair, freedom.with_angle(turn->angle)).polish({*turn, own.level, own.gain})};
    }
    return {std::move(first), {}, pivot};
  }
  const std::vector<Placement> starts = starts_of_twins(pair, freedom, own, candidate, others);
  if (starts.empty()) {
    return {std::move(first)};
  }

  const double reach = near_enough * first.pitch();
  std::vector<Twin> twins;
  const auto add = [&](EdgeFit fit) {
    const EdgeInliers inliers = find_inliers(fit, reach);
    twins.push_back({std::move(fit), inliers.agreement, inliers.coverage});
  };
  const auto is_tried = [&](const Placement& placement) {
    return is_among(placement, twins, pair.model.radius(), reach,
                    [](const Twin& twin) { return twin.fit.placement(); });
  };
  add(std::move(first));
  for (const Placement& start : starts) {
    if (is_tried(start)) {
      continue;
    }
    if (const LevelFit twin = refine.to_finest(start);
        twin.level >= own.level && !is_tried(twin.placement)) {
      add(refine.polish({twin.placement, own.level, twin.gain}));
    }
  }

  std::ranges::stable_sort(twins, std::greater(), &Twin::agreement);
  // Noise costs the seen edges some agreement, and up to a fifth of that by chance.
  const double least = twins[0].agreement - 0.01 - (twins[0].coverage - twins[0].agreement) / 5;
  std::erase_if(twins, [&](const Twin& twin) { return twin.agreement < least; });
  if (twins.size() > 1) {
    for (Twin& twin : twins) {
      twin.marks = seen_marks(pair, own, twin.fit.placement());
    }
    const std::vector<bool> most = std::ranges::max_element(twins, {}, [](const Twin& twin) {
                                     return std::ranges::count(twin.marks, true);
                                   })->marks;
    std::erase_if(twins, [&](const Twin& twin) { return sees_more(most, twin.marks); });
  }
  Twins result{std::move(twins[0].fit)};
  for (const Twin& twin : std::span(twins).subspan(1)) {
    result.ties.push_back(twin.fit.placement());
  }
  return result;
}

}  // namespace contourmatch::detail
