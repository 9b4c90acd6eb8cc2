#include "certify/certify.hpp"

#include <algorithm>
#include <memory>

#include "certify/hausdorff_bound.hpp"
#include "certify/period.hpp"
#include "certify/squares_bound.hpp"
#include "refine/residual_peaks.hpp"

namespace contourmatch::detail {
namespace {

/// In radii of the fixed shape: a gap that certifies, however small the value.
constexpr double absolute_gap = 1e-4;
/// In radii: a tolerance this near to the optimum is left undecided.
constexpr double undecidable = 1e-6;

/// All shifts that can score `score` or less: some point of each outline then lies that near to the
/// other, so the origins are no farther apart than this.
PoseBox shifts_within(const Pair& pair, const Freedom& freedom, double score) {
  const double reach = pair.moving.radius() + pair.fixed.radius() + score;
  if (freedom.line) {
    return {.centre = {.shift = freedom.clamp({}).shift},
            .half_sides = {reach * freedom.line->direction, Point{}}};
  }
  return {.half_sides = {Point{reach, 0}, Point{0, reach}}};
}

std::unique_ptr<Bound> make_bound(const Pair& pair, std::optional<RadialBound> radial) {
  if (pair.metric == Metric::hausdorff) {
    return std::make_unique<HausdorffBound>(pair);
  }
  return std::make_unique<SquaresBound>(pair, std::move(radial));
}

Fit refined(Refiner& refiner, const Fit& fit) {
  const Placement placement = refiner.finish(refiner.closer(fit.placement).placement).placement;
  const double score = length_of(refiner.pair(), value_at(refiner.pair(), placement));
  return score < fit.score ? Fit{placement, score} : fit;
}

}  // namespace

double certifying_bound(const Pair& pair, double gap, double score) {
  const double floor = absolute_gap * pair.size();
  if (pair.metric == Metric::cmmr) {
    return std::sqrt(std::max(score * score - std::max(gap * score * score, floor * floor), 0.0));
  }
  return std::max(score - std::max(gap * score, floor), 0.0);
}

bool closes_gap(const Pair& pair, double gap, double value, double lower_bound) {
  const double floor = value_of(pair, absolute_gap * pair.size());
  return value - lower_bound <= std::max(gap * value, floor);
}

std::vector<PoseBox> root_boxes(const Pair& pair, Freedom freedom, const PoseBox& shifts,
                                double score, double spare, double& allowance) {
  if (freedom.turns_freely()) {
    Period shortest{2 * pi, 0};
    for (const Contour* outline : {&pair.moving, &pair.fixed}) {
      const std::optional<Period> period = period_of(*outline, score);
      if (period && period->error < spare && period->angle < shortest.angle) {
        shortest = *period;
      }
    }
    if (shortest.angle < 2 * pi) {
      freedom.angle = {0, shortest.angle};
      allowance += shortest.error;
    }
  }
  const Range angle = freedom.turns_freely() ? Range{-pi, pi} : freedom.angle;
  std::vector<PoseBox> roots;
  for (const bool mirrored : freedom.handedness()) {
    const auto add = [&](double middle, double half_turn) {
      roots.push_back({{middle, shifts.centre.shift, 1, mirrored}, half_turn, shifts.half_sides});
    };
    add((angle.low + angle.high) / 2, (angle.high - angle.low) / 2);
    // At the end of a range the best placement need not be stationary in the angle.
    if (pair.metric != Metric::hausdorff && freedom.turns() && !freedom.turns_freely()) {
      add(angle.low, 0);
      add(angle.high, 0);
    }
  }
  return roots;
}

Fit improve_by_branching(Refiner& refiner, const Fit& incumbent, std::size_t box_budget) {
  const Pair& pair = refiner.pair();
  const std::unique_ptr<Bound> bound = make_bound(pair, {});
  const PoseBox shifts = shifts_within(pair, refiner.freedom(), incumbent.score);
  const auto goal = [&](double score) { return certifying_bound(pair, Goal().gap, score); };
  double allowance = 0;
  std::vector<PoseBox> roots = root_boxes(pair, refiner.freedom(), shifts, incumbent.score,
                                          absolute_gap * pair.size(), allowance);
  Context context = Context::with_budget(box_budget);
  return branch_and_bound({pair, std::move(roots), *bound, goal,
                           [&](const Fit& fit) { return refined(refiner, fit); }},
                          incumbent, context)
      .best;
}

Proof certify(Refiner& refiner, const Fit& incumbent, double claimed, const Goal& wanted,
              Context& context) {
  const Pair& pair = refiner.pair();
  const Freedom& freedom = refiner.freedom();
  // A hair inside the gap, so that the rounding of the last comparison cannot lose the certificate.
  const auto certifying = [&](double score) {
    return std::lerp(certifying_bound(pair, wanted.gap, score), score, 1e-6);
  };
  const bool decides = pair.metric == Metric::hausdorff && wanted.tolerance;
  const auto goal = [&](double score) -> std::optional<double> {
    if (decides) {
      const double beyond = *wanted.tolerance + undecidable * pair.size() / 4;
      return score <= *wanted.tolerance
                 ? std::nullopt
                 : std::optional(std::min(beyond, score - undecidable * pair.size()));
    }
    if (certifying_bound(pair, wanted.gap, score) == 0) {
      return 0;
    }
    const double dearest = std::lerp(certifying(score), score, 0.6);
    return certifying(claimed) <= dearest ? std::max(certifying(claimed), certifying(score))
                                          : certifying(score);
  };
  const auto improve = [&](const Fit& fit) { return refined(refiner, fit); };

  Proof proof{incumbent};
  std::optional<RadialBound> radial = RadialBound::of(pair, freedom);
  if (radial) {
    const Placement start = freedom.clamp(radial->best_placement());
    const Fit correlated = improve({start, length_of(pair, value_at(pair, start))});
    proof.best = std::min(incumbent, correlated,
                          [](const Fit& a, const Fit& b) { return a.score < b.score; });
  }
  const std::unique_ptr<Bound> bound = make_bound(pair, std::move(radial));

  // A period may use up this much of the gap. The gap shrinks with the score, so a search that has
  // found a far better one may have spent too much, and is then run again.
  const auto spare_at = [&](double score) {
    return (decides ? undecidable * pair.size() : score - certifying(score)) / 4;
  };
  for (bool overspent = true; overspent;) {
    const double score = proof.best.score;
    const PoseBox shifts = shifts_within(pair, freedom, score);
    // A line's own place is rounded too, in proportion to how far away it starts.
    const double line_rounding = freedom.line ? 1e-5 * norm(freedom.line->origin) : 0;
    const double rounding = rounding_allowance(
        pair, norm(shifts.centre.shift) + shifts.half_diagonal() + line_rounding);
    double allowance = rounding;
    std::vector<PoseBox> roots =
        root_boxes(pair, freedom, shifts, score, spare_at(score), allowance);
    proof = branch_and_bound({pair, std::move(roots), *bound, goal, improve, allowance}, proof.best,
                             context);
    overspent = proof.stop == Stop::finished &&
                allowance - rounding > 2 * spare_at(proof.best.score) && proof.best.score < score;
  }
  if (decides && proof.lower_bound > *wanted.tolerance) {
    proof.stop = Stop::decided;
  }
  return proof;
}

}  // namespace contourmatch::detail
