#include "contourmatch/match.hpp"

#include <algorithm>

#include "certify/certify.hpp"
#include "kernel_use.hpp"
#include "options.hpp"
#include "refine/covariance.hpp"
#include "scene/model_data.hpp"
#include "solution.hpp"
#include "support/context.hpp"
#include "tilted.hpp"

namespace contourmatch {
namespace detail {
namespace {

/// Enough samples for the covariance to average a traced outline's noise as the match did.
constexpr std::size_t least_covariance_samples = 160;
constexpr std::size_t most_covariance_samples = 4096;

void validate_shapes(const Pair& pair, const MatchOptions& options) {
  for (const Contour* outline : {&pair.moving, &pair.fixed}) {
    const std::string_view name = outline == &pair.moving ? "the moving shape" : "the fixed shape";
    if (options.metric == Metric::rms && outline->length() > 0 &&
        !outline->shape().points.empty()) {
      throw InputError(std::string(name) +
                       " mixes lone points with lines, which `metric` rms cannot weigh "
                       "against each other; use cmmr or hausdorff");
    }
    if ((options.motion == Motion::similarity || is_tilted(options.motion)) &&
        outline->radius() == 0) {
      throw InputError(std::string(name) +
                       " is a single point, which has no scale; use another `motion`");
    }
  }
}

std::optional<Placement> guessed_placement(const Pair& pair, const Freedom& freedom,
                                           const MatchOptions& options, Point pick) {
  if (!options.guess) {
    return std::nullopt;
  }
  const double scale = freedom.scales() ? pair.fixed.spread() / pair.moving.spread() : 1;
  return Placement{.angle = radians(options.guess->angle_deg), .scale = scale}.pinned(
      pick, options.guess->position - pair.fixed.origin());
}

/// What a failed search for the least Hausdorff distance says of all other poses.
Verdict failure_of(const Match& result, const MatchOptions& options) {
  if (result.lower_bound > options.tolerance) {
    return Verdict::impossible;
  }
  return options.search == Search::certified ? Verdict::undecided : Verdict::fail;
}

std::vector<Correspondence> correspondences_at(const Pair& pair, const Solution& solution) {
  if (!solution.seen.empty()) {
    return correspondences_of(solution.seen, pair.fixed, solution.placement);
  }
  if (pair.hulls &&
      std::min(pair.moving.hull().vertices().size(), pair.fixed.hull().vertices().size()) > 2 &&
      !is_poor({solution.placement, solution.measures.rms}, pair)) {
    return hull_correspondences(pair.moving, pair.fixed, solution.placement);
  }
  const std::size_t count = std::clamp(pair.moving.index().segments().size() / 3,
                                       least_covariance_samples, most_covariance_samples);
  return correspondences_of(sample_with_normals(pair.moving.index(), count), pair.fixed,
                            solution.placement);
}

Match match_tilted(const Request& request, Point pick) {
  const TiltFreedom freedom{request.options.motion, request.freedom,
                            request.regular.moving.radius(), two_view_ratio};
  try {
    return report(request,
                  request.options.partial ? match_tilted_partial(request, freedom)
                                          : match_tilted_whole(request, freedom),
                  freedom, pick);
  } catch (const Cancellation&) {
    return report(request, {.coverage = 0, .stop = Stop::cancelled}, freedom, pick);
  }
}

Match match_models(const Model& moving, const Model& fixed, const MatchOptions& options,
                   KernelUse* kernel_use) {
  validate(options);
  const auto pair_of = [&](bool is_regular) {
    const auto contour_of = [&](const Model& model) -> const Contour& {
      const auto& data = Internals::of(model);
      return options.hull ? data.hull() : is_regular ? data.regular() : data.exact();
    };
    return Pair{.moving = contour_of(moving),
                .fixed = contour_of(fixed),
                .metric = options.metric,
                .hulls = options.hull,
                .kernel = options.kernel,
                .kernel_use = kernel_use};
  };
  const Pair pair = pair_of(false);
  const Pair regular = pair_of(options.partial || options.metric == Metric::rms);
  validate_shapes(pair, options);

  const Freedom freedom = freedom_of(options, pair);
  const Point pick = options.pick ? *options.pick - pair.moving.origin() : Point{};
  const Request request{pair, regular, freedom, options,
                        guessed_placement(pair, freedom, options, pick)};
  if (is_tilted(options.motion)) {
    return match_tilted(request, pick);
  }
  if (options.partial) {
    try {
      return report(request, match_partial(request, moving), pick);
    } catch (const Cancellation&) {
      const Placement start = freedom.clamp(request.guess.value_or(Placement{}));
      return report(request,
                    {.placement = start,
                     .measures = measure(regular, start),
                     .coverage = 0,
                     .stop = Stop::cancelled},
                    pick);
    }
  }
  return report(request,
                options.search == Search::pseudo ? match_pseudo(request) : match_whole(request),
                pick);
}

}  // namespace

Match measured(const Request& request, const Measures& measures) {
  const Pair& pair = request.regular;
  Match result;
  result.metric = pair.metric;
  result.value = measures.of(pair.metric);
  result.rms = measures.rms;
  result.cmmr = measures.cmmr;
  result.hausdorff = measures.worst.distance;
  result.witness = {measures.worst.on_moving + pair.fixed.origin(),
                    measures.worst.on_fixed + pair.fixed.origin()};
  if (const std::optional<double> tolerance = request.options.tolerance) {
    result.verdict = result.hausdorff <= *tolerance ? Verdict::pass : Verdict::fail;
  }
  return result;
}

Match report(const Request& request, const Solution& solution, Point pick) {
  const Pair& pair = request.regular;
  const auto in_world = [&](const Placement& placement) {
    return world_pose(placement, pair.moving.origin(), pair.fixed.origin());
  };
  Match result = measured(request, solution.measures);
  result.pose = in_world(solution.placement);
  result.position = solution.placement.pose() * pick + pair.fixed.origin();
  result.covariance =
      covariance_of(correspondences_at(pair, solution), solution.placement, request.freedom,
                    pair.arm(solution.placement), pick, solution.free_pivot);
  result.coverage = solution.coverage;
  result.lower_bound = solution.lower_bound;
  result.certified = solution.lower_bound && closes_gap(request.pair, request.goal().gap,
                                                        result.value, *solution.lower_bound);
  result.stop = solution.stop;
  if (result.verdict == Verdict::fail && pair.metric == Metric::hausdorff) {
    result.verdict = failure_of(result, request.options);
  }
  std::ranges::transform(solution.ties, std::back_inserter(result.ties), in_world);
  result.angle_free = solution.free_pivot.has_value();
  return result;
}

KernelUse count_kernel_use(const Model& moving, const Model& fixed, const MatchOptions& options) {
  KernelUse use;
  match_models(moving, fixed, options, &use);
  return use;
}

}  // namespace detail

Match match(const Shape& moving, const Shape& fixed, const MatchOptions& options) {
  detail::validate_for_matching(moving, "the moving shape");
  return match(Model(moving), fixed, options);
}

Match match(const Model& moving, const Shape& fixed, const MatchOptions& options) {
  detail::validate_for_matching(fixed, "the fixed shape");
  return match(moving, Model(fixed), options);
}

Match match(const Model& moving, const Model& fixed, const MatchOptions& options) {
  return detail::match_models(moving, fixed, options, nullptr);
}

}  // namespace contourmatch
