#include "detect.hpp"

#include <algorithm>

#include "refine/tilted_icp.hpp"
#include "support/parallel.hpp"
#include "verify/competition.hpp"

namespace contourmatch::detail {
namespace {

/// The share of the least coverage that must be edges which no better instance has taken.
constexpr double least_unclaimed = 0.8;
/// What a candidate may still gain by being refined: coverage, as a factor, and log odds.
constexpr double coverage_to_gain = 1.35;
constexpr double log_odds_to_gain = 3;
/// With no pixels to go by, the score rests on how closely the edges fit, and so may gain more.
constexpr double log_odds_to_gain_by_edges = 8;
/// By how much a model's distortion may mislead its merit: a stretch by a tenth, by a standard
/// error.
constexpr double weight_of_distortion = 0.3;

/// One way in which the scene may show one model.
struct View {
  std::size_t model = 0;
  std::shared_ptr<const Locator> locator;
  std::vector<Placement> guesses;
  std::vector<Candidate> candidates;
};

struct Entry {
  const View* view = nullptr;
  Candidate* candidate = nullptr;
  Evidence evidence;
  double log_odds = 0;  ///< With no other instance in the scene.
};

std::vector<View> propose_all(std::span<const Model> models, Scene& scene,
                              const Detecting& detecting, const Context& context) {
  const Range scales = detecting.search.freedom.scale;
  std::vector<View> views;
  const auto propose = [&](View view) {
    view.candidates = view.locator->propose(detecting.least, view.guesses, context);
    views.push_back(std::move(view));
  };
  for (std::size_t model = 0; model < models.size() && !context.is_out_of_time(); ++model) {
    for (auto& locator : scene.locators_for(models[model], detecting.search)) {
      View view{model, std::move(locator)};
      const Point pick =
          detecting.pick.value_or(models[model].centre()) - view.locator->model_origin();
      for (const Guess& guess : detecting.guesses) {
        const Placement turn{.angle = radians(guess.angle_deg),
                             .scale = std::sqrt(scales.low * scales.high)};
        view.guesses.push_back(turn.pinned(pick, guess.position - view.locator->scene_origin()));
      }
      if (!is_tilted(detecting.motion)) {
        propose(std::move(view));
        continue;
      }
      for (auto& upright :
           view.locator->rectified(detecting.motion, detecting.least, view.guesses, context)) {
        propose({model, std::move(upright), view.guesses});
      }
    }
  }
  return views;
}

/// All the candidates, the likeliest first, should time run out.
std::vector<Entry> entries_of(std::span<View> views) {
  std::vector<Entry> entries;
  for (View& view : views) {
    for (Candidate& candidate : view.candidates) {
      entries.push_back({&view, &candidate});
    }
  }
  std::ranges::stable_sort(entries, std::greater(),
                           [](const Entry& entry) { return entry.candidate->lead; });
  return entries;
}

void weigh_all(std::vector<Entry>& entries, const Weighing& weighing, const Context& context) {
  parallel_for(entries.size(), context.threads(), [&](std::size_t i) {
    if (Entry& entry = entries[i]; !context.is_out_of_time()) {
      entry.evidence = entry.view->locator->weigh(
          *entry.candidate, {entry.candidate->is_tracked, weighing.scene_light});
      entry.candidate->amount = entry.evidence.amount;
      entry.log_odds = entry.candidate->lead = log_odds_of(entry.evidence.terms);
    }
  });
  std::erase_if(entries,
                [](const Entry& entry) { return entry.evidence.terms[Term::coverage] == 0; });
}

/// The light that the likeliest instance lies in, if that is sure, and far from the taught light.
std::optional<Light> scene_light(std::span<const Entry> entries) {
  constexpr double sure = 1;
  constexpr double least_change = 0.4;  // Of a sample's log-likelihood ratio.
  const auto best = std::ranges::max_element(entries, {}, &Entry::log_odds);
  if (best == entries.end() || best->log_odds < sure) {
    return std::nullopt;
  }
  const Terms& terms = best->evidence.terms;
  return terms[Term::pixel_ratio] - terms[Term::known_light_ratio] > least_change
             ? best->evidence.light
             : std::nullopt;
}

/// Mostly the entry's evidence; but of two with about as much, the likelier has more.
double merit_of(const Entry& entry) {
  constexpr double weight_of_odds = 0.1;
  constexpr double sure = 6;
  return std::log(std::max(entry.evidence.amount, 1e-300)) +
         weight_of_odds * std::min(entry.log_odds, sure);
}

/// The order in which entries compete. A slant can stretch one model into another, and the one that
/// needs less of it then comes first.
double priority_of(const Entry& entry) {
  return merit_of(entry) - weight_of_distortion * entry.evidence.distortion;
}

/// Whether an entry of another model has nearly as much evidence in the same place.
bool has_rival(const Entry& own, std::span<const Entry> later, double least_log_odds) {
  constexpr double nearly = 0.03;  // Of the merit: about a sample's standard error.
  const auto centre = [](const Entry& entry) {
    return entry.candidate->placement.shift + entry.view->locator->scene_origin();
  };
  const double reach = own.view->locator->radius() * own.candidate->placement.scale / 4;
  return std::ranges::any_of(later, [&](const Entry& other) {
    return other.view->model != own.view->model && other.log_odds >= least_log_odds &&
           norm(centre(other) - centre(own)) < reach &&
           merit_of(other) >=
               merit_of(own) - nearly - weight_of_distortion * other.evidence.distortion;
  });
}

/// The angle of the nearest guess within the model's radius.
std::optional<double> guessed_angle(const Placement& placement, const View& view) {
  std::optional<double> angle;
  double nearest = view.locator->radius() * placement.scale;
  for (const Placement& guess : view.guesses) {
    if (const double apart = norm(guess.shift - placement.shift); apart < nearest) {
      nearest = apart;
      angle = guess.angle;
    }
  }
  return angle;
}

/// Whether it is accepted; or, unless `is_refined`, may be once it is refined.
bool passes(const Hypothesis& hypothesis, const Detecting& detecting, bool is_refined) {
  const Terms& terms = hypothesis.terms;
  const double coverage = terms[Term::coverage] * (is_refined ? 1 : coverage_to_gain);
  const double to_gain =
      terms.kind == EvidenceKind::picture ? log_odds_to_gain : log_odds_to_gain_by_edges;
  return coverage >= detecting.least.coverage &&
         coverage * (1 - terms[Term::claimed_edges]) >=
             least_unclaimed * detecting.least.coverage &&
         hypothesis.log_odds + (is_refined ? 0 : to_gain) >= detecting.least.log_odds &&
         !(detecting.same_colour && is_another_colour(terms));
}

/// Greedily: the entry with the most evidence is judged on what the instances before it have left.
Explanation compete(std::span<const Entry> entries, const Detecting& detecting,
                    const Weighing& weighing, const Context& context) {
  double radius = 0;
  for (const Entry& entry : entries) {
    radius = std::max(radius, entry.view->locator->radius() * entry.candidate->placement.scale);
  }
  Competition competition(5 * radius);  // Two diameters, and their tolerances.
  Explanation explanation;
  for (const Entry& entry : entries) {
    if (context.is_out_of_time()) {
      break;
    }
    context.report(&entry - entries.data(), entries.size());
    const View& view = *entry.view;
    Hypothesis hypothesis{view.model, view.locator, {*entry.candidate}};
    const auto judge = [&](const Evidence& evidence, bool is_refined) {
      hypothesis.terms = competition.terms_of(evidence);
      hypothesis.log_odds = log_odds_of(hypothesis.terms);
      return passes(hypothesis, detecting, is_refined);
    };
    if (judge(entry.evidence, false) && detecting.accepts) {
      Located& located = hypothesis.located;
      located = view.locator->refine(*entry.candidate, view.candidates);
      Evidence evidence = view.locator->weigh(located.candidate, weighing);
      evidence.terms[Term::coverage] = located.inliers.coverage;
      if (judge(evidence, true)) {
        competition.accept(evidence);
        hypothesis.has_rival =
            has_rival(entry, entries.subspan(&entry - entries.data()), detecting.least.log_odds);
        view.locator->resolve_ties(located, guessed_angle(located.candidate.placement, view));
        explanation.accepted.push_back(std::move(hypothesis));
        continue;
      }
    }
    explanation.rejected.push_back(std::move(hypothesis));
  }
  return explanation;
}

}  // namespace

Point position_of(const Hypothesis& hypothesis, Point pick) {
  const Locator& locator = *hypothesis.locator;
  const Located& located = hypothesis.located;
  const Point own = pick - locator.model_origin();
  return (located.tilt ? located.tilt->homography * own
                       : located.candidate.placement.pose() * own) +
         locator.scene_origin();
}

Explanation detect(std::span<const Model> models, Scene& scene, const Detecting& detecting,
                   const Context& context) {
  // Proposing takes most of a search, but is worth nothing without the steps after it.
  std::vector<View> views = propose_all(models, scene, detecting, context.stage(0.7));
  std::vector<Entry> entries = entries_of(views);
  weigh_all(entries, {}, context.stage(0.4));
  const Weighing weighing{.scene_light = scene_light(entries)};
  if (weighing.scene_light) {
    weigh_all(entries, weighing, context.stage(0.4));
  }
  std::ranges::stable_sort(entries, std::greater(), priority_of);
  return compete(entries, detecting, weighing, context);
}

}  // namespace contourmatch::detail
