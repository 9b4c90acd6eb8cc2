#include "find_doubts.hpp"

#include "model/weak_direction.hpp"
#include "support/figure.hpp"

namespace contourmatch::detail {
namespace {

/// Any clutter shows this share of a model.
constexpr double least_near_miss = 0.25;

std::string place_of(Point position) {
  return std::string("(") + figure(position.x, 5) + ", " + figure(position.y, 5) + ")";
}

/// The greatest `min_coverage` that, given alone, would admit it.
double admitting_coverage(const Hypothesis& miss) {
  const double coverage = miss.terms[Term::coverage];
  return miss.log_odds >= 0 ? coverage
                            : std::min(coverage, std::exp(miss.log_odds / odds_power) / 2);
}

/// The same once it is refined, as a search that admits it will do. That can lower its score.
double admitting_coverage_if_refined(Hypothesis miss) {
  const Located located = miss.locator->refine(miss.located.candidate, {});
  miss.terms = miss.locator->weigh(located.candidate, {}).terms;
  miss.terms[Term::coverage] = located.inliers.coverage;
  miss.log_odds = log_odds_of(miss.terms);
  return admitting_coverage(miss);
}

void doubt_model(const Hypothesis& instance, Point position, Warnings& doubts) {
  if (instance.has_rival) {
    doubts.push_back({"models-alike",
                      "another model fits the part at {} about as well; show more of the part, or "
                      "teach the models in the light of the scene",
                      {place_of(position)}});
  }
}

}  // namespace

void doubt_instance(const Hypothesis& instance, std::span<const Correspondence> seen,
                    Point position, Warnings& doubts) {
  const auto normal_of = [](const Correspondence& one) { return one.sample.normal; };
  if (leaves_shift_free(seen, normal_of)) {
    doubts.push_back({"free-direction",
                      "the part at {} shows only parallel edges, so it may lie anywhere along "
                      "them; bring one of its ends into view",
                      {place_of(position)}});
  }
  doubt_model(instance, position, doubts);
}

void doubt_tilted_instance(const Hypothesis& instance, bool is_loose, Point position,
                           Warnings& doubts) {
  if (is_loose) {
    doubts.push_back({"motion-free",
                      "the edges of the part at {} do not fix the `motion`, as a triangle's or an "
                      "ellipse's do not, so points on it may be misplaced; teach more of the part",
                      {place_of(position)}});
  }
  doubt_model(instance, position, doubts);
}

Warning silhouette_only() {
  return {"silhouette-only",
          "only the silhouette fits, and not the inner edges; it may be another part, which "
          "`method` edges would leave out"};
}

Warning out_of_time() {
  return {"out-of-time", "the search stopped early, so parts may be missing; raise `time_limit`"};
}

Warning explain_miss(std::span<const Model> models, Scene& scene, Detecting detecting,
                     std::vector<Hypothesis> rejected, const Context& context) {
  constexpr double least_worth_naming = 0.1;
  const double asked = detecting.least.coverage;
  const auto is_near = [](const Hypothesis& one) {
    return admitting_coverage(one) > least_near_miss;
  };
  if (std::ranges::none_of(rejected, is_near) && detecting.least.coverage > least_near_miss) {
    detecting.least = {least_near_miss, least_log_odds_at(least_near_miss)};
    detecting.accepts = false;
    std::ranges::move(detect(models, scene, detecting, context).rejected,
                      std::back_inserter(rejected));
  }
  const std::string otherwise =
      std::string(detecting.motion == Motion::perspective ? "" : "`motion` perspective, ") +
      "`scale_range`, `mirror` or `polarity` any would admit a part that differs in that way";
  const auto miss = std::ranges::max_element(rejected, {}, admitting_coverage);
  if (miss == rejected.end() || admitting_coverage(*miss) < least_worth_naming) {
    return {"nothing-resembles", "nothing resembles the model; " + otherwise};
  }
  const std::string best =
      "the best candidate, at " +
      place_of(position_of(*miss, detecting.pick.value_or(models[miss->model].centre()))) +
      ", shows " + figure(std::floor(100 * miss->terms[Term::coverage]), 3) +
      "% of the model and scores " + figure(score_of(miss->log_odds), 2);
  if (detecting.same_colour && is_another_colour(miss->terms)) {
    return {"near-miss", best + ", but has another colour, which `same_colour` refuses"};
  }
  const double refined = std::max(admitting_coverage_if_refined(*miss), least_worth_naming);
  // Refining it, in another search, may end a little elsewhere, so leave a margin.
  const double admitting =
      std::floor(20 * 0.9 * std::min({admitting_coverage(*miss), refined, asked})) / 20;
  return {"near-miss", best + "; `min_coverage` " + figure(admitting, 2) +
                           " would admit it, with no `min_score`, and " + otherwise};
}

}  // namespace contourmatch::detail
