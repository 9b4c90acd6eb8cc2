#include "options.hpp"

#include <string>

#include "pose/tilt.hpp"
#include "shape/validation.hpp"
#include "support/parallel.hpp"

namespace contourmatch::detail {
namespace {

void validate_motion(const MatchOptions& options) {
  const bool is_line = options.motion == Motion::line;
  const bool turns = !is_line && options.motion != Motion::translation;
  refuse_if(is_line && !options.direction, "`motion` line needs a `direction` to shift along");
  refuse_if(!is_line && options.direction, "`direction` has a meaning only with `motion` line");
  validate_point(options.direction, "direction");
  refuse_if(options.direction == Point{}, "`direction` is zero; give a vector along the line");
  refuse_if(is_line && options.mirror,
            "`mirror` has no meaning with `motion` line, which starts from where the shape lies");
  refuse_if(!turns && options.angle_range,
            "`angle_range` has no meaning for a motion that does not turn");
  refuse_if(is_tilted(options.motion) && options.hull,
            "`hull` takes no `motion` affine or perspective; match the hulls that extract gives");
  allowed_angles(options.angle_range);
}

void validate_search(const MatchOptions& options) {
  const bool is_certified = options.search == Search::certified;
  if (options.search != Search::fast) {
    refuse_if(options.motion == Motion::similarity,
              "no proof is offered for `motion` similarity; use `search` fast, or a rigid motion");
    refuse_if(is_tilted(options.motion),
              "no proof is offered for a tilted `motion`; use `search` fast, or a rigid motion");
    refuse_if(options.partial, "no proof is offered for a `partial` match; use `search` fast");
  }
  if (options.search == Search::pseudo) {
    refuse_if(options.metric != Metric::hausdorff,
              "`search` pseudo bounds the Hausdorff distance only; add `metric` hausdorff");
    refuse_if(options.motion == Motion::line,
              "`search` pseudo has no reference point for `motion` line; use `search` certified");
  }
  refuse_if(options.gap && !is_certified, "`gap` has a meaning only with `search` certified");
  refuse_if(options.gap && !(*options.gap > 0 && *options.gap < 1),
            "`gap` must lie between 0 and 1; 0.01 proves the pose within 1% of the best");
  refuse_if(options.time_limit && !is_certified,
            "`time_limit` has a meaning only with `search` certified");
  refuse_if(options.time_limit && !(*options.time_limit > 0),
            "`time_limit` must be a positive number of seconds");
}

}  // namespace

void refuse_if(bool condition, const char* message) {
  if (condition) {
    throw OptionError(message);
  }
}

void validate(const MatchOptions& options) {
  refuse_if(options.metric != Metric::rms && options.metric != Metric::cmmr &&
                options.metric != Metric::hausdorff,
            "`metric` must be rms, cmmr or hausdorff for a match");
  refuse_if(options.partial && options.hull,
            "`hull` has no meaning with `partial`: a hidden part changes the hull");
  refuse_if(options.partial && options.kernel != Kernel::tuned,
            "`kernel` has no meaning with `partial`, which uses no hull");
  refuse_if(options.tolerance && !(*options.tolerance >= 0),
            "`tolerance` must be a distance of 0 or more");
  validate_threads(options.threads);
  validate_point(options.pick, "pick");
  if (options.guess) {
    validate_guess(*options.guess);
  }
  validate_motion(options);
  validate_search(options);
}

void validate_point(const std::optional<Point>& point, std::string_view name) {
  if (point && !is_valid(*point)) {
    throw OptionError("`" + std::string(name) + "` must have finite coordinates");
  }
}

void validate_guess(const Guess& guess) {
  refuse_if(!std::isfinite(guess.angle_deg), "`guess` must have a finite angle");
  validate_point(guess.position, "guess");
}

Context context_of(const MatchOptions& options) {
  return {options.threads, options.monitor, options.time_limit};
}

Freedom freedom_of(Motion motion, bool mirror) {
  Freedom freedom{.mirror = mirror};
  if (motion == Motion::similarity || is_tilted(motion)) {
    freedom.scale = {0, infinity};
  } else if (motion != Motion::rigid) {
    freedom.angle = {0, 0};
  }
  return freedom;
}

Freedom freedom_of(const MatchOptions& options, const Pair& pair) {
  Freedom freedom = freedom_of(options.motion, options.mirror);
  if (options.angle_range) {
    freedom.angle = allowed_angles(options.angle_range);
  }
  if (options.direction) {
    const Point direction = *options.direction;
    freedom.line = {pair.moving.origin() - pair.fixed.origin(),
                    direction / std::hypot(direction.x, direction.y)};
  }
  return freedom;
}

}  // namespace contourmatch::detail
