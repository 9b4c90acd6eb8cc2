#include "misfit.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "pose/tilt.hpp"
#include "propose/point_patterns.hpp"
#include "support/figure.hpp"
#include "verify/chance.hpp"

namespace contourmatch::detail {
namespace {

/// In radii: an rms that the noise of a picture does not reach. A thin part that is 7% too long,
/// and so fits but for its ends, has more.
constexpr double good_fit = 0.005;
/// In radii: an rms that perspective and a rough outline do not explain.
constexpr double unlike_shapes = 0.05;

/// What a motion allows beyond the one that was asked for, and how well it then fits.
struct Widening {
  bool scales = false;
  bool mirrors = false;
  double scale = 1;
  double rms = 0;

  bool is_far_better_than(const Widening& known) const {
    constexpr double far_better = 0.5;
    // Between hand-held pictures perspective leaves so much that a smaller gain has to do, if the
    // sizes differ by more than perspective would make them seem to.
    constexpr double better = 0.95;
    constexpr double least_log_scale = 0.03;
    const bool is_plainly_scaled = !mirrors && std::abs(std::log(scale)) > least_log_scale;
    return rms < (is_plainly_scaled ? better : far_better) * known.rms;
  }
};

/// The least widening that none beats by far. It allows nothing if no other fits far better.
Widening best_widening(const Model& moving, const Model& fixed, const MatchOptions& options,
                       double rms) {
  const bool can_scale =
      options.motion == Motion::rigid && moving.radius() > 0 && fixed.radius() > 0;
  // `rms` is the fastest metric, but refuses lone points among lines.
  const bool has_points = !moving.shape().points.empty() || !fixed.shape().points.empty();
  Widening best{.rms = rms};
  for (Widening tried :
       {Widening{.scales = true}, {.mirrors = true}, {.scales = true, .mirrors = true}}) {
    if ((tried.scales && !can_scale) || (tried.mirrors && options.mirror) ||
        best.rms <= good_fit * fixed.radius()) {
      continue;
    }
    const Match fit = match(moving, fixed,
                            {.metric = has_points ? options.metric : Metric::rms,
                             .hull = options.hull,
                             .mirror = options.mirror || tried.mirrors,
                             .motion = tried.scales ? Motion::similarity : options.motion,
                             .angle_range = options.angle_range,
                             .threads = options.threads});
    tried.scale = fit.pose.scale();
    tried.rms = fit.rms;
    if ((!tried.mirrors || fit.pose.mirrored()) && tried.is_far_better_than(best)) {
      best = tried;
    }
  }
  return best;
}

std::string options_of(const Widening& widening) {
  return !widening.scales   ? "`mirror`"
         : widening.mirrors ? "`mirror` and `motion` similarity"
                            : "`motion` similarity";
}

std::string advice(const Widening& widening, double rms) {
  const std::string scaled = "scaled by " + figure(widening.scale);
  const std::string how = !widening.scales   ? "mirrored"
                          : widening.mirrors ? "mirrored and " + scaled
                                             : scaled;
  return how + ", the moving shape fits with an rms of " + figure(widening.rms) + ", not " +
         figure(rms) + "; add " + options_of(widening) +
         (widening.mirrors ? ", or `flip_y` for a drawing with y up"
                           : ", or set `pixel_size` if the units differ");
}

/// A warning if a tilt fits far better than `rms`, the best that a similarity gives.
std::optional<Warning> tilt_advice(const Model& moving, const Model& fixed,
                                   const MatchOptions& options, const Match& result, double rms) {
  // Eight unknowns lessen any misfit by some. This much is left between hand-held photographs.
  constexpr double far_better = 0.5;
  constexpr double like_shapes = 0.015;  // In radii.
  const bool has_points = !moving.shape().points.empty() || !fixed.shape().points.empty();
  const auto fit_with = [&](Motion motion, bool mirror) {
    return match(moving, fixed,
                 {.metric = has_points ? options.metric : Metric::rms,
                  .mirror = mirror,
                  .motion = motion,
                  .angle_range = options.angle_range,
                  .threads = options.threads});
  };
  Motion motion = Motion::perspective;
  Match fit = fit_with(motion, true);
  if (fit.rms > std::min(far_better * rms, like_shapes * fixed.radius())) {
    return std::nullopt;
  }
  const bool needs_mirror = fit.pose.mirrored() && !options.mirror;
  if (options.motion != Motion::affine) {
    const Match affine = fit_with(Motion::affine, fit.pose.mirrored());
    if (far_better * affine.rms <= std::max(fit.rms, 1e-6 * fixed.radius())) {
      motion = Motion::affine;
      fit = affine;
    }
  }
  const std::string name = motion == Motion::affine ? "affine" : "perspective";
  return Warning("other-motion", std::string(needs_mirror ? "mirrored and " : "") +
                                     "seen at a slant, the moving shape fits with an rms of " +
                                     figure(fit.rms) + ", not " + figure(result.rms) + "; add " +
                                     (needs_mirror ? "`mirror` and " : "") + "`motion` " + name);
}

bool could_be_chance(const Model& moving, const Model& fixed, const MatchOptions& options,
                     const Match& result) {
  const auto is_points = [](const Shape& shape) {
    return shape.points.size() == shape.vertex_count();
  };
  const double most_false_alarms = std::log(0.01);
  return is_points(moving.shape()) && is_points(fixed.shape()) && result.coverage > 0 &&
         log_false_alarms(moving, fixed, spacing_of(fixed.shape().points), options, result) >
             most_false_alarms;
}

}  // namespace

std::optional<Warning> diagnose_misfit(const Model& moving, const Model& fixed,
                                       const MatchOptions& options, const Match& result) {
  constexpr double least_coverage = 0.5;
  constexpr double unlike_sizes = 1.5;
  if (result.motion_free) {
    return Warning(
        "motion-free",
        "the shapes do not fix the `motion`, as a triangle or an ellipse does not, so the "
        "simplest one that fits was taken; include more of the part, such as a hole");
  }
  if (options.partial) {
    if (could_be_chance(moving, fixed, options, result)) {
      return Warning(
          "could-be-chance",
          "unrelated points would fit as well by chance; give more points, or narrow the "
          "search with `motion` or `angle_range`");
    }
    if (result.coverage >= least_coverage) {
      return std::nullopt;
    }
    return Warning(
        "little-seen",
        "only {}% of the moving outline was seen, so this may be another part or another unit",
        {std::to_string(std::lround(100 * result.coverage))});
  }
  const bool turns = options.motion != Motion::translation && options.motion != Motion::line;
  // A pose that was cut short, or is only near the best, says nothing of the motion.
  const bool is_optimum = result.stop == Stop::finished && options.search != Search::pseudo;
  const Widening widening =
      turns && is_optimum ? best_widening(moving, fixed, options, result.rms) : Widening{};
  const bool helps = widening.scales || widening.mirrors;
  if (turns && is_optimum && !options.hull && options.motion != Motion::perspective &&
      moving.radius() > 0 && fixed.radius() > 0 && widening.rms > good_fit * fixed.radius()) {
    if (auto tilt = tilt_advice(moving, fixed, options, result, widening.rms)) {
      return tilt;
    }
  }
  if (helps && widening.rms <= unlike_shapes * fixed.radius()) {
    return Warning("other-motion", advice(widening, result.rms));
  }
  const auto [smaller, larger] =
      std::minmax({result.pose.scale() * moving.radius(), fixed.radius()});
  if (options.motion != Motion::similarity && !is_tilted(options.motion) && smaller > 0 &&
      larger > unlike_sizes * smaller) {
    return Warning("sizes-differ",
                   "one shape is {} times the size of the other; if their units differ, set "
                   "`pixel_size`, or add `motion` similarity",
                   {figure(larger / smaller)});
  }
  if (turns && result.rms > unlike_shapes * larger) {
    return Warning("poor-fit", "the fit is poor" +
                                   (helps ? ", even with " + options_of(widening) : "") +
                                   "; if these are one part, try `partial`, or see with extract "
                                   "what was taken for the part");
  }
  return std::nullopt;
}

}  // namespace contourmatch::detail
