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

std::vector<Placement> twins_among(const EdgePair& pair, const LevelFit& own,
                                   const Candidate& candidate, std::span<const Candidate> others) {
  constexpr double support_margin = 0.15;  // Twice the standard error of 32 probes.
  // A thread may fit more exactly the wrong way round, where the head then explains far less.
  constexpr double amount_margin = 0.1;
  constexpr double lead_margin = 2.5;
  constexpr double sure_lead = 5;
  const Placement& placement = own.placement;
  const double radius = pair.model.radius();
  std::vector<Placement> starts;
  for (const Candidate& other : others) {
    if (other.support < candidate.support - support_margin || starts.size() == most_twins) {
      break;
    }
    if (other.lead >= std::min(candidate.lead, sure_lead) - lead_margin &&
        other.amount >= candidate.amount - amount_margin * std::abs(candidate.amount) &&
        squared_norm(other.placement.shift - placement.shift) <
            std::pow(radius * placement.scale / 2, 2) &&
        separation(other.placement, placement, radius) > pair.tolerance(placement.scale) &&
        shares_edges(pair, placement, other.placement)) {
      starts.push_back(other.placement);
    }
  }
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

/// McNemar's test (1947), on the counts of samples that speak for only one of two placements.
bool is_beyond_chance(double own, double other, double deviations) {
  return own - other > deviations * std::sqrt(own + other);
}

bool sees_more(const std::vector<bool>& a, const std::vector<bool>& b) {
  constexpr double deviations = 4;  // It is high, as the marks of one chain are seen together.
  std::array<double, 2> only{};
  for (std::size_t i = 0; i < a.size(); ++i) {
    only[a[i] ? 0 : 1] += a[i] != b[i] ? 1 : 0;
  }
  return is_beyond_chance(only[0], only[1], deviations);
}

/// Where the scene lacks the clear edges that a fit expects.
Path misses_of(const EdgeFit& fit) {
  const Pose pose = fit.placement().pose();
  const std::vector<double> distances = fit.distances();
  Path misses;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (distances[i] > fit.pitch()) {
      misses.push_back(pose * fit.edgels()[i].point);
    }
  }
  return misses;
}

/// What hides the part costs both twins the same places. Only their own misses tell them apart.
bool misses_more(const Path& a, const Path& b, double reach) {
  constexpr double deviations = 2.5;  // A keyway of seven edgels then counts.
  const auto only_in = [&](const Path& own, const Path& other) {
    return static_cast<double>(std::ranges::count_if(own, [&](Point miss) {
      return std::ranges::none_of(
          other, [&](Point point) { return squared_norm(point - miss) <= reach * reach; });
    }));
  };
  return is_beyond_chance(only_in(a, b), only_in(b, a), deviations);
}

/// For a model whose clear edges are all round: the turn that its marks give, if they do.
std::optional<Placement> turn_by_marks(const EdgePair& pair, const Freedom& freedom,
                                       const LevelFit& own, Point pivot) {
  for (const Placement& turn :
       sweep_turns(pair, pair.model.levels()[own.level].marks, own, pivot, freedom, 1)) {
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
  Path misses;
  std::vector<bool> marks;
};

/// The point that stays where it is between the first twin and the one that is turned most from it.
std::optional<Point> axis_between(std::span<const Twin> twins) {
  constexpr double least_turn =
      0.2;  // In radians. Less would magnify their errors over five times.
  const Placement& own = twins[0].fit.placement();
  const auto turn_of = [&](const Twin& twin) {
    const Placement& other = twin.fit.placement();
    return other.mirrored == own.mirrored ? wrapped(other.angle - own.angle) : 0;
  };
  const Twin& farthest = *std::ranges::max_element(
      twins, {}, [&](const Twin& twin) { return std::abs(turn_of(twin)); });
  const double turn = turn_of(farthest);
  const Point chord = farthest.fit.placement().shift - own.shift;
  return std::abs(turn) < least_turn
             ? std::nullopt
             : std::optional(own.shift + 0.5 * chord +
                             perpendicular(chord) / (2 * std::tan(turn / 2)));
}

/// Keeps the twins that neither their agreement, nor a small feature, nor the marks speak against.
void keep_ties(const EdgePair& pair, const LevelFit& own, std::vector<Twin>& twins) {
  std::ranges::stable_sort(twins, std::greater(), &Twin::agreement);
  // Noise costs the seen edges some agreement, and up to a fifth of that by chance.
  const double least = twins[0].agreement - 0.01 - (twins[0].coverage - twins[0].agreement) / 5;
  std::erase_if(twins, [&](const Twin& twin) { return twin.agreement < least; });
  if (twins.size() == 1) {
    return;
  }
  for (Twin& twin : twins) {
    twin.misses = misses_of(twin.fit);
    twin.marks = seen_marks(pair, own, twin.fit.placement());
  }
  const double reach = near_enough * twins[0].fit.pitch();
  const Path fewest = std::ranges::min_element(twins, {}, [](const Twin& twin) {
                        return twin.misses.size();
                      })->misses;
  std::erase_if(twins, [&](const Twin& twin) { return misses_more(twin.misses, fewest, reach); });
  const std::vector<bool> most = std::ranges::max_element(twins, {}, [](const Twin& twin) {
                                   return std::ranges::count(twin.marks, true);
                                 })->marks;
  std::erase_if(twins, [&](const Twin& twin) { return sees_more(most, twin.marks); });
}

}  // namespace

Twins compare_twins(const EdgePair& pair, const Freedom& freedom, const LevelFit& own,
                    const Candidate& candidate, std::span<const Candidate> others) {
  const CoarseToFine refine(pair, freedom);
  EdgeFit first = refine.polish(own);
  const std::span turning = pair.model.levels()[own.level].turning;
  const Point pivot = first.placement().pose() * pair.model.pivot().value_or(Point());
  if (pair.model.pivot() && turning.empty()) {
    if (const auto turn =
            turn_by_marks(pair, freedom, {first.placement(), own.level, own.gain}, pivot)) {
      return {
          CoarseToFine(pair, freedom.with_angle(turn->angle)).polish({*turn, own.level, own.gain})};
    }
    return {std::move(first), {}, pivot};
  }
  const std::vector<Placement> starts = twins_among(pair, own, candidate, others);
  if (starts.empty() && turning.empty()) {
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
  const auto try_all = [&](std::span<const Placement> some) {
    for (const Placement& start : some) {
      if (is_tried(start)) {
        continue;
      }
      if (const LevelFit twin = refine.to_finest(start);
          twin.level >= own.level && !is_tried(twin.placement)) {
        add(refine.polish({twin.placement, own.level, twin.gain}));
      }
    }
  };
  add(std::move(first));
  try_all(starts);
  try_all(sweep_turns(pair, turning, own, pivot, freedom, most_twins));
  // The very feature that orients a part pulls its pivot off the axis. Two twins show the true one.
  if (const std::optional<Point> axis = axis_between(twins)) {
    try_all(sweep_turns(pair, turning, own, *axis, freedom, most_twins));
  }

  keep_ties(pair, own, twins);
  Twins result{std::move(twins[0].fit)};
  for (const Twin& twin : std::span(twins).subspan(1)) {
    result.ties.push_back(twin.fit.placement());
  }
  return result;
}

}  // namespace contourmatch::detail
