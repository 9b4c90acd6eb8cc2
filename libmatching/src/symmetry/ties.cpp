#include "symmetry/ties.hpp"

#include <algorithm>

#include "outline/directed.hpp"
#include "symmetry/preference.hpp"
#include "symmetry/self_symmetry.hpp"

namespace contourmatch::detail {
namespace {

/// In radii: what coordinates written with a few decimals leave, even in an exact drawing.
constexpr double least_noise = 2e-5;
/// The worst point of one pair of noisy outlines seldom exceeds another's by more than this factor.
constexpr double peak_variation = 2.5;
/// In radii: the noise that is assumed at most, where misfit hides it.
constexpr double hidden_noise = 0.007;
/// The centroid that turns go about is itself noisy, which finished fits are not.
constexpr double about_centroid = 1.5;
constexpr std::size_t most_ties = 720;

/// How far apart noise may put two copies of a contour, whose best fit leaves `worst` in its own
/// units. A fit that is better than the contour's noise allows shows that there is less.
double tie_tolerance(const Contour& contour, double worst) {
  const double limit = noise_limit(contour);
  return std::min(worst <= limit ? peak_variation * worst : hidden_noise * contour.radius(),
                  limit) +
         least_noise * contour.radius();
}

class TieFinder {
 public:
  explicit TieFinder(const TieQuestion& question)
      : question_(question),
        best_(question.best.placement),
        moving_noise_(tie_tolerance(question.moving, question.worst_residual / best_.scale)),
        fixed_noise_(question.fixed != nullptr
                         ? tie_tolerance(*question.fixed, question.worst_residual)
                         : 0),
        noise_(std::max(moving_noise_ * best_.scale, fixed_noise_)),
        size_(std::max(question.moving.radius() * best_.scale,
                       question.fixed != nullptr ? question.fixed->radius() : 0)),
        ties_{question.best} {}

  Ties take(std::optional<Point> free_pivot) {
    const auto by_preference = [&](const Fit& a, const Fit& b) {
      const double wanted = question_.guessed_angle.value_or(0);
      return preference(a.placement, wanted) < preference(b.placement, wanted);
    };
    const auto exact = std::ssize(ties_);
    ties_.insert(ties_.end(), hidden_ties_.begin(), hidden_ties_.end());
    std::stable_sort(ties_.begin(), question_.guessed_angle ? ties_.end() : ties_.begin() + exact,
                     by_preference);
    return {std::move(ties_), free_pivot};
  }

  void consider(Fit fit) {
    const bool is_allowed = question_.freedom.allows_angle(fit.placement.angle, noise_ / size_);
    if (!is_allowed || ties_.size() + hidden_ties_.size() >= most_ties ||
        !is_new(fit.placement, ties_) || !is_new(fit.placement, tried_)) {
      return;
    }
    tried_.push_back(fit);
    if (fit.score == infinity) {
      if (!keeps_seen(fit.placement, about_centroid * moving_noise_)) {
        return;
      }
      fit = question_.refine(fit.placement, question_.freedom);
    }
    if (scores_alike(fit) && is_new(fit.placement, ties_) && is_new(fit.placement, hidden_ties_)) {
      if (is_equivalent(fit)) {
        ties_.push_back(fit);
      } else if (!question_.seen.empty() && keeps_seen(fit.placement, moving_noise_)) {
        hidden_ties_.push_back(fit);
      }
    }
  }

  /// Considers each tie so far under each turn that is a symmetry of either contour.
  void consider_turns() {
    const auto turn_all = [&](const Contour& contour, double noise) {
      const int order = symmetry_order(contour, about_centroid * noise);
      // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
      for (std::size_t i = 0, known = ties_.size(); i < known; ++i) {
        const Placement from = ties_[i].placement;
        for (int step = 1; step < order; ++step) {
          consider({from.turned_about(&contour == &question_.moving ? from.shift : Point{},
                                      2 * pi * step / order)});
        }
      }
    };
    turn_all(question_.moving, moving_noise_);
    if (question_.fixed != nullptr) {
      turn_all(*question_.fixed, fixed_noise_);
    }
  }

  /// If either contour is round, adds the fit at the preferred angle, and gives its centre.
  std::optional<Point> consider_free_turn() {
    const bool moving_is_round = turns_freely(question_.moving, moving_noise_, best_.scale);
    if (!moving_is_round &&
        (question_.fixed == nullptr || !turns_freely(*question_.fixed, fixed_noise_, 1))) {
      return std::nullopt;
    }
    const Freedom& freedom = question_.freedom;
    const Point pivot = moving_is_round ? best_.shift : Point{};
    const Contour& round = moving_is_round ? question_.moving : *question_.fixed;
    const double preferred = freedom.clamp({.angle = question_.guessed_angle.value_or(0)}).angle;
    const double turn = wrapped(preferred - best_.angle);
    // An exact polygon fits exactly only after a whole number of its sides.
    const double side = 2 * pi / (round.index().segments().front().previous + 1);
    for (const double short_by : {0.0, turn - side * std::round(turn / side)}) {
      Placement start = best_.turned_about(pivot, turn - short_by);
      start.angle = preferred - short_by;
      start = freedom.clamp(start);
      if (const Fit fit = question_.refine(start, freedom.with_angle(start.angle));
          scores_alike(fit)) {
        ties_.push_back(fit);
        break;
      }
    }
    return pivot;
  }

 private:
  /// Round within its worst noise, and no polygon of many sides: some turn would fit that far
  /// worse.
  bool turns_freely(const Contour& contour, double noise, double scale) const {
    constexpr double far_worse = 3;
    const double limit =
        far_worse * question_.rms_residual / scale + least_noise * contour.radius();
    const auto has_facets = [&](double degrees) {
      return mean_square(contour.index(), Pose::from_degrees(degrees), contour.index(), false) >
             limit * limit;
    };
    return is_round(contour, about_centroid * noise) &&
           (is_round(contour, least_noise * contour.radius()) ||
            std::ranges::none_of(std::array{23.5, 64.7, 131.2}, has_facets));
  }

  bool is_new(const Placement& placement, const std::vector<Fit>& known) const {
    return !is_among(placement, known, question_.moving.radius(),
                     std::max(2 * noise_, 0.005 * size_), &Fit::placement);
  }

  /// Noise may double a score that is all noise, but adds little to a real misfit.
  bool scores_alike(const Fit& fit) const {
    const double best = question_.best.score;
    const double unit = std::sqrt(best_.scale);
    return fit.score <= best + std::min(best, noise_ / unit) + least_noise * size_ / unit;
  }

  /// Whether `other` too has the moving contour wherever it was seen.
  bool keeps_seen(const Placement& other, double tolerance) const {
    return lie_on(question_.seen, other.pose().inverse() * best_.pose(), question_.moving,
                  tolerance);
  }

  bool is_equivalent(const Fit& fit) const {
    const Pose best = best_.pose();
    const Pose other = fit.placement.pose();
    // Two unlike shapes that each have a mirror axis fit equally in two poses that are mirror
    // images, though neither shape returns to its place. The scores then agree to the solver's
    // limit.
    const double score = question_.best.score;
    const bool scores_agree = question_.is_sum && score * std::sqrt(best_.scale) > 4 * noise_ &&
                              std::abs(fit.score - score) <= 1e-5 * score;
    return scores_agree ||
           maps_onto_itself(question_.moving, best.inverse() * other, moving_noise_) ||
           (question_.fixed != nullptr &&
            maps_onto_itself(*question_.fixed, other * best.inverse(), fixed_noise_));
  }

  const TieQuestion& question_;
  Placement best_;
  double moving_noise_;
  double fixed_noise_;
  double noise_;  ///< The larger, in the fixed frame.
  double size_;
  std::vector<Fit> ties_;
  std::vector<Fit> hidden_ties_;
  std::vector<Fit> tried_;  ///< Symmetries compose, so many ties lead to the same start.
};

}  // namespace

Ties find_ties(const TieQuestion& question, std::span<const Fit> rivals) {
  TieFinder finder(question);
  const bool turns = question.freedom.turns();
  const std::optional<Point> free_pivot = turns ? finder.consider_free_turn() : std::nullopt;
  if (!free_pivot) {
    for (const Fit& rival : rivals) {
      finder.consider(rival);
    }
    if (turns) {
      finder.consider_turns();
    }
  }
  return finder.take(free_pivot);
}

}  // namespace contourmatch::detail
