#include "match/ties.hpp"

#include <algorithm>

#include "model/symmetry.hpp"
#include "refine/extremes.hpp"

namespace contourmatch::detail {
namespace {

/// In radii: what coordinates written with a few decimals leave, even in an exact drawing.
constexpr double least_noise = 2e-5;
/// The worst point of one pair of noisy outlines seldom exceeds another's by more than this factor.
constexpr double peak_variation = 2.5;
constexpr double mask_peak_variation = 1.6;
/// In radii: the noise that is assumed at most, where misfit hides it.
constexpr double hidden_noise = 0.007;
/// The centroid that turns go about is itself noisy, which finished fits are not.
constexpr double about_centroid = 1.5;
constexpr double close_score = 1.4;
constexpr std::size_t most_ties = 720;

/// How far noise may move a point of an outline, whose best fit leaves `worst` in its own units.
double noise_of(const Outline& outline, double worst) {
  const double limit = noise_limit(outline);
  const double peak_limit = peak_noise_limit(outline);
  // Beyond the usual limit, only what the best fit itself shows is believed.
  const double noise = worst <= peak_limit
                           ? std::max(std::min(peak_variation * worst, limit),
                                      std::min(mask_peak_variation * worst, peak_limit))
                           : std::min(hidden_noise * outline.radius(), limit);
  return noise + least_noise * outline.radius();
}

class TieFinder {
 public:
  TieFinder(Refiner& refiner, const Fit& best, double worst)
      : refiner_(refiner),
        pair_(refiner.pair()),
        best_(best),
        moving_noise_(noise_of(pair_.moving, worst / best.placement.scale)),
        fixed_noise_(noise_of(pair_.fixed, worst)),
        noise_(std::max(moving_noise_ * best.placement.scale, fixed_noise_)),
        ties_{best} {}

  std::vector<Fit>& ties() { return ties_; }

  void consider(const Fit& fit) {
    if (is_new(fit.placement, ties_) && scores_alike(fit) && is_equivalent(fit)) {
      ties_.push_back(fit);
    }
  }

  /// If either outline is round, adds the fit at the preferred angle, and gives its centre.
  std::optional<Point> consider_free_turn(double preferred_angle) {
    const bool moving_is_round = is_round(pair_.moving, about_centroid * moving_noise_);
    if (!moving_is_round && !is_round(pair_.fixed, about_centroid * fixed_noise_)) {
      return std::nullopt;
    }
    const Freedom& freedom = refiner_.freedom();
    const Placement& from = best_.placement;
    const Point pivot = moving_is_round ? from.shift : Point{};
    const Outline& round = moving_is_round ? pair_.moving : pair_.fixed;
    if (!is_round(round, least_noise * round.radius()) && has_facets(pivot)) {
      return std::nullopt;
    }
    const double turn = wrapped(freedom.clamp({.angle = preferred_angle}).angle - from.angle);
    // An exact polygon fits exactly only after a whole number of its sides.
    const double side = 2 * pi / (round.index().segments().front().previous + 1);
    for (const double tried : {turn, side * std::round(turn / side)}) {
      const Placement start = freedom.clamp(from.turned_about(pivot, tried));
      const Fit fit = Refiner(pair_, freedom.with_angle(start.angle)).finish(start);
      if (scores_alike(fit)) {
        ties_.push_back(fit);
        break;
      }
    }
    return pivot;
  }

  /// Considers each tie so far under each symmetry of either outline.
  void consider_symmetries() {
    consider_turns(symmetry_order(pair_.moving, about_centroid * moving_noise_), true);
    consider_turns(symmetry_order(pair_.fixed, about_centroid * fixed_noise_), false);
  }

 private:
  /// Whether an outline that is round within its worst noise still fits far worse at some turn, as
  /// a photographed polygon of many sides does.
  bool has_facets(Point pivot) const {
    constexpr double far_worse = 3;
    const Pair squares{pair_.moving, pair_.fixed, Metric::rms, pair_.hulls};
    const double limit =
        far_worse * value_at(squares, best_.placement) + least_noise * pair_.size();
    return std::ranges::any_of(std::array{0.41, 1.13, 2.29}, [&](double turn) {
      const Placement start = best_.placement.turned_about(pivot, turn);
      return value_at(squares, Refiner(squares, refiner_.freedom().with_angle(start.angle))
                                   .closer(start)
                                   .placement) > limit;
    });
  }

  void consider_turns(int order, bool about_moving) {
    const std::size_t known = ties_.size();
    for (std::size_t i = 0; i < known; ++i) {
      for (int step = 1; step < order && ties_.size() < most_ties; ++step) {
        const Placement from = ties_[i].placement;
        const Placement start =
            from.turned_about(about_moving ? from.shift : Point{}, 2 * pi * step / order);
        if (refiner_.freedom().allows_angle(start.angle, noise_ / pair_.arm(start)) &&
            is_new(start, ties_) && is_new(start, tried_)) {
          tried_.push_back({start});
          consider(refiner_.finish(start));
        }
      }
    }
  }

  bool is_new(const Placement& placement, const std::vector<Fit>& known) const {
    const double same = std::max(2 * noise_, 0.005 * pair_.size());
    return !is_among(placement, known, pair_.moving.radius(), same, &Fit::placement);
  }

  /// Noise may double a score that is all noise, but adds little to a real misfit.
  bool scores_alike(const Fit& fit) const {
    const double unit = std::sqrt(best_.placement.scale);
    return fit.score <=
           best_.score + std::min(best_.score, noise_ / unit) + least_noise * pair_.size() / unit;
  }

  bool is_equivalent(const Fit& fit) const {
    const Pose best = best_.placement.pose();
    const Pose other = fit.placement.pose();
    // Two unlike shapes that each have a mirror axis fit equally in two poses that are mirror
    // images, though neither shape returns to its place. The sums then agree to the solver's limit.
    const bool sums_agree = pair_.metric != Metric::hausdorff &&
                            best_.score * std::sqrt(best_.placement.scale) > 4 * noise_ &&
                            std::abs(fit.score - best_.score) <= 1e-5 * best_.score;
    // Noise beyond the usual limit is believed only of a pose that scores nearly the same.
    const bool is_close = fit.score <= close_score * best_.score;
    const auto returns = [&](const Outline& outline, const Pose& pose, double noise) {
      return maps_onto_itself(outline, pose,
                              is_close ? noise : std::min(noise, noise_limit(outline)));
    };
    return sums_agree || returns(pair_.moving, best.inverse() * other, moving_noise_) ||
           returns(pair_.fixed, other * best.inverse(), fixed_noise_);
  }

  Refiner& refiner_;
  const Pair& pair_;
  Fit best_;
  double moving_noise_;
  double fixed_noise_;
  double noise_;  ///< The larger, in the fixed frame.
  std::vector<Fit> ties_;
  std::vector<Fit> tried_;  ///< Symmetries compose, so many ties lead to the same start.
};

}  // namespace

Ties find_ties(Refiner& refiner, const std::vector<Fit>& fits, double worst,
               double preferred_angle) {
  TieFinder finder(refiner, fits.front(), worst);
  const bool turns = refiner.freedom().turns();
  const std::optional<Point> free_pivot =
      turns ? finder.consider_free_turn(preferred_angle) : std::nullopt;
  if (!free_pivot) {
    for (const Fit& fit : fits) {
      finder.consider(fit);
    }
    if (turns) {
      finder.consider_symmetries();
    }
  }
  std::ranges::stable_sort(finder.ties(), {}, [&](const Fit& fit) {
    return std::pair(fit.placement.mirrored,
                     std::abs(wrapped(fit.placement.angle - preferred_angle)));
  });
  return {std::move(finder.ties()), free_pivot};
}

}  // namespace contourmatch::detail
