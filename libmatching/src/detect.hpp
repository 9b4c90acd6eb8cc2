// The instances of some models that best explain a scene.
#pragma once

#include "scene/scene.hpp"

namespace contourmatch::detail {

struct Detecting {
  SceneSearch search;
  Least least{0.5, 0};
  bool same_colour = false;
  std::vector<Guess> guesses;
  std::optional<Point> pick;      ///< What the guesses place, if not each model's centre.
  bool accepts = true;            ///< Or else the candidates are only weighed, and all rejected.
  Motion motion = Motion::rigid;  ///< It matters only if it is affine or perspective.
};

/// A placement of a model, and the verdict on it.
struct Hypothesis {
  std::size_t model = 0;
  std::shared_ptr<const Locator> locator;
  Located located;  ///< Only its candidate is set, unless it came near to being accepted.
  Terms terms;
  double log_odds = 0;
  bool has_rival = false;  ///< Another model explains the same place about as well.
};

struct Explanation {
  std::vector<Hypothesis> accepted;
  std::vector<Hypothesis> rejected;
};

/// Where the model's point `pick` lands in the scene.
Point position_of(const Hypothesis& hypothesis, Point pick);

/// Whether the colours have changed by half of their own size. Grey for a colour changes all of it.
inline bool is_another_colour(const Terms& terms) {
  return terms[Term::colour_change] > 0.5;
}

inline double score_of(double log_odds) {
  return 1 / (1 + std::exp(-log_odds));
}

/// A user who lowers the least coverage under a half wants doubtful parts too. The least odds then
/// fall as this power of it, so that they reach 0 when it does.
inline constexpr double odds_power = 11;
inline double least_log_odds_at(double least_coverage) {
  return odds_power * std::log(std::min(2 * least_coverage, 1.0));
}

/// The result lasts as long as `scene` does. If time runs out, it has what was found until then.
Explanation detect(std::span<const Model> models, Scene& scene, const Detecting& detecting,
                   const Context& context);

}  // namespace contourmatch::detail
