#include <algorithm>

#include "certify/certify.hpp"
#include "fast_search.hpp"
#include "options.hpp"
#include "solution.hpp"
#include "symmetry/ties.hpp"

namespace contourmatch::detail {
namespace {

/// In seconds. Noise gives a photographed circle thousands of equal minima, and a proof under
/// `cmmr` would take minutes to visit them all.
constexpr double free_angle_time_limit = 4;

/// Whether the metric has many shallow minima that the distance fields, which weigh by length, do
/// not show.
bool is_rugged(const Pair& pair) {
  constexpr double few_vertices = 100;  // More are spread much as the length is.
  const auto has_lone_points = [](const Contour& outline) {
    return outline.is_hull() ? outline.vertex_count() == 1 : outline.index().has_lone_points();
  };
  const bool has_points = has_lone_points(pair.moving) || has_lone_points(pair.fixed);
  return pair.metric == Metric::hausdorff ||
         (pair.metric == Metric::cmmr && (has_points || vertex_count(pair) <= few_vertices));
}

/// Between unlike shapes, a short run of branch and bound finds the deepest of such minima more
/// surely than further starts do, and in less time.
std::vector<Fit> local_optima(Refiner& refiner, const Request& request) {
  constexpr std::size_t box_budget = 40'000;
  const bool is_certified = request.options.search == Search::certified;
  const bool scouts = !is_certified && is_rugged(request.pair) && !request.freedom.scales();
  std::vector<Fit> fits =
      fast_search(refiner, request.guess, is_certified || scouts ? Breadth::narrow : Breadth::wide);
  if (scouts && is_poor(fits.front(), request.pair)) {
    fits.insert(fits.begin(), improve_by_branching(refiner, fits.front(), box_budget));
  }
  return fits;
}

Ties ties_of(Refiner& refiner, const Request& request, const std::vector<Fit>& fits,
             const Measures& at_best) {
  const Pair& pair = refiner.pair();
  const auto refine = [&](const Placement& start, const Freedom& freedom) {
    return freedom.turns() ? refiner.finish(start) : Refiner(pair, freedom).finish(start);
  };
  // Where a dense scan was averaged, the residuals that count are those of the average.
  const Measures residuals =
      pair.moving.length() + pair.fixed.length() <
              0.99 * (request.pair.moving.length() + request.pair.fixed.length())
          ? measure(pair, fits.front().placement)
          : at_best;
  return find_ties({pair.moving,
                    &pair.fixed,
                    request.freedom,
                    fits.front(),
                    residuals.worst.distance,
                    residuals.rms,
                    refine,
                    {},
                    request.guessed_angle(),
                    pair.metric != Metric::hausdorff},
                   fits);
}

/// The most preferred of the ties whose measures are `acceptable`; the best itself always is.
template <typename Predicate>
Solution choose(const Pair& pair, const Ties& ties, const Fit& best, const Measures& at_best,
                Predicate acceptable) {
  Solution solution{best.placement, at_best};
  for (const Fit& tie : ties.fits) {
    if (tie.placement == best.placement) {
      break;
    }
    if (const Measures measures = measure(pair, tie.placement); acceptable(measures)) {
      solution = {tie.placement, measures};
      break;
    }
  }
  solution.free_pivot = ties.free_pivot;
  for (const Fit& tie : ties.fits) {
    if (!ties.free_pivot && tie.placement != solution.placement) {
      solution.ties.push_back(tie.placement);
    }
  }
  return solution;
}

}  // namespace

Solution match_whole(const Request& request) {
  const Pair& pair = request.pair;
  const MatchOptions& options = request.options;
  Context context = context_of(options);
  Refiner refiner(request.regular, request.freedom);
  std::vector<Fit> fits = local_optima(refiner, request);
  Measures at_best = measure(pair, fits.front().placement);
  Ties ties = ties_of(refiner, request, fits, at_best);

  // The choice among ties never turns a pass into a failure, nor costs a certificate.
  const auto keeps_verdict = [&](const Measures& measures) {
    const double tolerance = options.tolerance.value_or(infinity);
    return measures.worst.distance <= tolerance || at_best.worst.distance > tolerance;
  };
  Solution solution = choose(pair, ties, fits.front(), at_best, keeps_verdict);
  if (options.search != Search::certified) {
    return solution;
  }

  if (ties.free_pivot) {
    context.limit_by_default(free_angle_time_limit);
  }
  const Fit start{fits.front().placement, length_of(pair, at_best.of(pair.metric))};
  const double claimed = length_of(pair, solution.measures.of(pair.metric));
  Refiner exact_refiner(pair, request.freedom);
  const Proof proof = certify(exact_refiner, start, claimed, request.goal(), context);
  const double lower_bound = value_of(pair, proof.lower_bound);
  if (proof.best.placement != start.placement) {
    fits.insert(fits.begin(), proof.best);
    at_best = measure(pair, proof.best.placement);
    ties = ties_of(refiner, request, fits, at_best);
  }
  const auto is_proven = [&](const Measures& measures) {
    return closes_gap(pair, request.goal().gap, measures.of(pair.metric), lower_bound);
  };
  solution = choose(pair, ties, fits.front(), at_best, [&](const Measures& measures) {
    return keeps_verdict(measures) && (is_proven(measures) || !is_proven(at_best));
  });
  solution.lower_bound = lower_bound;
  solution.stop = proof.stop;
  return solution;
}

}  // namespace contourmatch::detail
