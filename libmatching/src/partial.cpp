#include <algorithm>

#include "options.hpp"
#include "refine/refiner.hpp"
#include "scene/outline_locator.hpp"
#include "solution.hpp"

namespace contourmatch::detail {
namespace {

/// With a part hidden or added, the ratio of the shapes' sizes gives the scale only within this.
constexpr double scale_doubt = 2.5;

}  // namespace

Freedom partial_freedom(const Request& request) {
  const Pair& whole = request.regular;
  if ((whole.moving.length() == 0) != (whole.fixed.length() == 0)) {
    throw InputError(
        "`partial` lays edges on edges or points on points, and only one shape has edges");
  }
  Freedom freedom = request.freedom;
  if (freedom.scales()) {
    const double ratio = whole.fixed.spread() / whole.moving.spread();
    freedom.scale = {ratio / scale_doubt, ratio * scale_doubt};
  }
  return freedom;
}

Solution match_partial(const Request& request, const Model& moving) {
  const Pair& whole = request.regular;
  const Freedom freedom = partial_freedom(request);
  if (whole.moving.length() == 0) {
    return match_partial_points(request, freedom);
  }
  const OutlineLocator locator(moving, whole.fixed, freedom, std::nullopt);
  std::vector<Placement> guesses{freedom.clamp({})};
  if (request.guess) {
    guesses.push_back(*request.guess);
  }
  std::vector<Located> finalists = locator.finalists(guesses, context_of(request.options));
  Located best = finalists.empty() ? Located{} : std::move(finalists[0]);
  locator.resolve_ties(best, request.guessed_angle());

  const Placement placement = best.candidate.placement;
  const std::size_t count =
      std::clamp<std::size_t>(2 * whole.fixed.vertex_count(), 1024, 1U << 18U);
  const Inliers back = find_inliers(
      sample_with_normals(whole.fixed.index(), count), whole.fixed, placement.pose().inverse(),
      whole.moving, best.candidate.inverted, locator.tolerance(placement) / placement.scale);
  std::array seen{seen_chains(best.inliers, whole.moving), seen_chains(back, whole.fixed)};
  return measured_over({placement,
                        {},
                        std::move(best.inliers.seen),
                        best.inliers.coverage,
                        std::move(best.ties),
                        best.free_pivot},
                       std::move(seen), whole, freedom);
}

Solution measured_over(Solution solution, std::array<Shape, 2> seen, const Pair& whole,
                       const Freedom& freedom) {
  Placement& placement = solution.placement;
  if (seen[0].empty() || seen[1].empty()) {
    // Nothing fits, and the whole shapes' distances say by how much.
    return {.placement = placement, .measures = measure(whole, placement), .coverage = 0};
  }
  const Contour moving_seen(std::move(seen[0]), {});
  const Contour fixed_seen(std::move(seen[1]), {});
  const Pair pair{whole.moving, whole.fixed, whole.metric, false,
                  whole.kernel, moving_seen, fixed_seen};
  if (whole.metric != Metric::rms) {
    placement = Refiner(pair, freedom).finish(placement).placement;
  }
  solution.measures = measure(pair, placement);
  return solution;
}

}  // namespace contourmatch::detail
