#include "contourmatch/find.hpp"

#include <algorithm>

#include "locator.hpp"
#include "options.hpp"
#include "refine/covariance.hpp"
#include "verify/claims.hpp"

namespace contourmatch {
namespace detail {
namespace {

/// A candidate's first estimate of its coverage may be as low as this share of the truth.
constexpr double least_support = 0.7;
/// That estimate for an outline that is all seen, but lies just within the tolerance.
constexpr double support_at_tolerance = 0.4;
/// The share of `min_coverage` that must be edges which no better instance has taken.
constexpr double least_unclaimed = 0.8;
/// Contour that is missing with nothing to hide it speaks against an instance: a part that only
/// shares some edges with the model has it. At this weight, one with a third broken off is still
/// found.
constexpr double exposure_weight = 0.5;
constexpr double widest_scale_range = 100;

Freedom validated_freedom(const FindOptions& options) {
  refuse_if(!(options.min_coverage > 0 && options.min_coverage <= 1),
            "`min_coverage` must be above 0 and at most 1");
  refuse_if(options.edge_tolerance &&
                !(*options.edge_tolerance > 0 && *options.edge_tolerance < infinity),
            "`edge_tolerance` must be a positive distance");
  refuse_if(options.max_count && *options.max_count < 1, "`max_count` must be at least 1");
  const Range scale = options.scale_range.value_or(Range{1, 1});
  refuse_if(
      !(scale.low > 0 && scale.low <= scale.high && scale.high / scale.low <= widest_scale_range),
      "`scale_range` needs two positive factors, the lower first, within 100 times each other");
  validate_point(options.pick, "pick");
  std::ranges::for_each(options.guesses, validate_guess);
  return {.angle = allowed_angles(options.angle_range), .scale = scale, .mirror = options.mirror};
}

/// The angle of the nearest guess within the model's radius.
std::optional<double> guessed_angle(const Placement& placement, std::span<const Placement> guesses,
                                    double radius) {
  std::optional<double> angle;
  double nearest = radius * placement.scale;
  for (const Placement& guess : guesses) {
    if (const double apart = norm(guess.shift - placement.shift); apart < nearest) {
      nearest = apart;
      angle = guess.angle;
    }
  }
  return angle;
}

std::vector<Located> locate_all(const Contour& model, const Locator& locator,
                                std::span<const Placement> guesses, double min_coverage) {
  const std::vector<Sample> probes = scattered(model.field().samples(), 32);
  Claims claims(model);
  std::vector<Located> accepted;
  for (const Candidate& candidate : locator.candidates(guesses)) {
    if (candidate.support < std::min(least_support * min_coverage, support_at_tolerance)) {
      break;
    }
    if (claims.unclaimed_share(probes, candidate.placement) <
        least_support * least_unclaimed * min_coverage) {
      continue;
    }
    Located located = locator.finish(candidate);
    if (located.inliers.coverage < min_coverage) {
      continue;
    }
    const Placement& placement = located.candidate.placement;
    locator.resolve_ties(located, guessed_angle(placement, guesses, model.radius()));
    const Inliers& inliers = located.inliers;
    if (inliers.coverage - min_coverage >= exposure_weight * locator.unexplained_share(located) &&
        inliers.coverage * claims.unclaimed_share(inliers.seen, placement) >=
            least_unclaimed * min_coverage) {
      claims.add(placement, locator.tolerance(placement));
      accepted.push_back(std::move(located));
    }
  }
  return accepted;
}

std::vector<Instance> find_in(const Model& model, const Contour& scene, const Freedom& freedom,
                              const FindOptions& options) {
  const Contour& outline = Internals::of(model).regular();
  const Point pick = options.pick.value_or(model.centre()) - outline.origin();
  std::vector<Placement> guesses;
  for (const Guess& guess : options.guesses) {
    const Placement turn{.angle = radians(guess.angle_deg),
                         .scale = std::sqrt(freedom.scale.low * freedom.scale.high)};
    guesses.push_back(turn.pinned(pick, guess.position - scene.origin()));
  }

  const Locator locator(model, scene, freedom, options.edge_tolerance);
  std::vector<Instance> instances;
  for (const Located& located : locate_all(outline, locator, guesses, options.min_coverage)) {
    const Placement& placement = located.candidate.placement;
    const Inliers& inliers = located.inliers;
    instances.push_back(
        {world_pose(placement, outline.origin(), scene.origin()),
         placement.pose() * pick + scene.origin(),
         covariance_of(inliers.seen, scene, placement, freedom, outline.radius() * placement.scale,
                       pick, located.free_pivot),
         inliers.coverage, inliers.rms});
  }
  std::ranges::stable_sort(instances, {}, [](const Instance& instance) {
    return std::pair(-instance.coverage, instance.rms);
  });
  if (options.max_count && std::ssize(instances) > *options.max_count) {
    instances.resize(*options.max_count);
  }
  return instances;
}

}  // namespace
}  // namespace detail

std::vector<Instance> find(const Model& model, const Shape& scene, const FindOptions& options) {
  const detail::Freedom freedom = detail::validated_freedom(options);
  if (Internals::of(model).regular().length() == 0) {
    throw InputError("the model has only points, and finding it needs edges to go by");
  }
  if (scene.empty()) {
    return {};
  }
  detail::validate_for_matching(scene, "the scene");
  const auto [regular, noise] = detail::regularise(scene);
  const Shape& edges = regular ? *regular : scene;
  const detail::Contour outline(edges, detail::centroid_of(edges), noise);
  return outline.length() > 0 ? detail::find_in(model, outline, freedom, options)
                              : std::vector<Instance>();
}

}  // namespace contourmatch
