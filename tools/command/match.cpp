#include "contourmatch/match.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "input/paths.hpp"
#include "misfit.hpp"
#include "overlay/overlays.hpp"
#include "pictures.hpp"
#include "report/console.hpp"
#include "report/match_text.hpp"
#include "report/stopwatch.hpp"
#include "shape/tangle.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::tools {
namespace {

struct MatchArguments {
  std::vector<std::string> moving;
  std::vector<std::string> fixed;
  MatchOptions options;
  Outputs outputs;
  Reader reader;
};

volatile std::sig_atomic_t interrupted = 0;

/// While it lives, the first Ctrl-C only sets `interrupted`. A second ends the process.
class InterruptGuard {
 public:
  InterruptGuard() {
    sigaction(SIGINT, nullptr, &previous_);
    if (previous_.sa_handler != SIG_IGN) {  // A shell has its background jobs ignore Ctrl-C.
      struct sigaction action {};
      action.sa_handler = [](int) { interrupted = 1; };
      action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
      sigaction(SIGINT, &action, nullptr);
    }
  }
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard() { sigaction(SIGINT, &previous_, nullptr); }

 private:
  struct sigaction previous_ {};
};

/// A certified search shows its progress, and gives the best pose so far on Ctrl-C.
Match watched_match(const Model& moving, const Model& fixed, MatchOptions options) {
  if (options.search != Search::certified) {
    return match(moving, fixed, options);
  }
  const InterruptGuard guard;
  ProgressLine line;
  options.monitor = [&](const Progress& progress) {
    line.show(progress.done,
              fmt::format("best {:.5g}, bound {:.5g}; Ctrl-C stops here",
                          progress.value.value_or(0), progress.lower_bound.value_or(0)));
    return interrupted == 0;
  };
  log_detail("searching for a proof; Ctrl-C gives the best pose so far");
  return match(moving, fixed, options);
}

/// If a search by edges does better, the inputs' shapes become the edges that it went by.
bool improve_by_edges(std::array<Input, 2>& inputs, const MatchOptions& options, Match& result) {
  auto& [moving, fixed] = inputs;
  if (!fixed.is_picture) {
    return false;
  }
  const Model model = moving.teach();
  auto found =
      detail::match_by_edges(model, prepare(fixed.picture, fixed.options), options, result);
  if (found) {
    result = std::move(found->match);
    moving.shape = model.edges();
    fixed.shape = std::move(found->fixed);
  }
  return found.has_value();
}

/// A long list in no order would take minutes, for a pose that means nothing.
void refuse_tangle(const Input& input) {
  constexpr std::size_t longest_matched = 500;
  detail::for_each_path(input.shape, [&](const Path& path, bool /*closed*/) {
    if (!input.is_picture && !input.warnings.empty() && path.size() > longest_matched &&
        detail::is_tangled(path)) {
      throw InputError(input.name() +
                       ": points in no order cannot be matched as a curve; give `points_as` "
                       "points, or write the curve as WKT");
    }
  });
}

Json match_json(const Match& result, const Input& moving, const Input& fixed, double match_ms) {
  return instance_json(result, moving, fixed)
      .add("metric", detail::name_of(result.metric))
      .add("value", result.value)
      .add("cmmr", result.cmmr)
      .add("hausdorff", result.hausdorff)
      .add("witness", result.witness)
      .add("lower_bound", result.lower_bound)
      .add("certified", result.certified)
      .add("stop", detail::name_of(result.stop))
      .add("verdict",
           result.verdict ? std::optional(detail::name_of(*result.verdict)) : std::nullopt)
      .add("ties", result.ties)
      .add("angle_free", result.angle_free)
      .add("timing_ms", timing_json(moving.read_ms + fixed.read_ms,
                                    moving.extract_ms + fixed.extract_ms, "match", match_ms));
}

std::string text_of(const Match& result, const MatchOptions& options, const Input& moving,
                    const Input& fixed) {
  const std::string text = match_text(result, options, units_of(moving), units_of(fixed));
  const std::optional<Pose> in_pixels =
      pose_in_pixels(result.pose, moving.options.pixel_size, fixed.options.pixel_size);
  return in_pixels ? text + matrix_rows("in pixels", *in_pixels, Units(true, 100)) : text;
}

Status run_match(MatchArguments& arguments, const Common& common) {
  const MatchOptions& options = arguments.options;
  const Outputs& outputs = arguments.outputs;
  check_paths(arguments.reader.with_own_files(arguments.moving), arguments.fixed, outputs);
  std::array<Input, 2> inputs = read_pair(arguments.reader, arguments.moving[0], arguments.fixed[0],
                                          {.picture = true}, common);
  if (!options.partial) {
    cosegment(inputs, options.mirror);
  }
  const Input& moving = inputs[0];
  const Input& fixed = inputs[1];

  std::ranges::for_each(inputs, refuse_tangle);
  Stopwatch stopwatch;
  const Model moving_model = naming(moving.name(), [&] { return Model(moving.shape); });
  const Model fixed_model = naming(fixed.name(), [&] { return Model(fixed.shape); });
  Match result = naming(moving.name() + " on " + fixed.name(),
                        [&] { return watched_match(moving_model, fixed_model, options); });
  const bool is_by_edges = detail::may_be_cluttered(moving_model, result, options) &&
                           improve_by_edges(inputs, options, result);
  const double match_ms = stopwatch.lap_ms();
  log_detail(fmt::format("matched in {:.2f} ms", match_ms));
  Warnings warnings = warnings_of(inputs);
  if (is_by_edges) {
    warnings.raise(fixed.name() + ": no silhouette shows the part, so it was matched by its edges");
  } else if (const auto misfit =
                 detail::diagnose_misfit(moving_model, fixed_model, options, result)) {
    warnings.raise(*misfit);
  }
  if (common.json && result.verdict == Verdict::undecided) {
    warnings.raise("the search stopped before `tolerance` was decided; a pose within it may exist");
  }

  if (!outputs.output.empty()) {
    write_shape(outputs.output, result.pose * moving.shape);
  }
  if (!outputs.overlay.empty()) {
    write_drawing(outputs.overlay, draw_match(moving, fixed, result, options));
  }
  print(common.json
            ? match_json(result, moving, fixed, match_ms).add("warnings", warnings.json()).line()
            : text_of(result, options, moving, fixed));
  return result.verdict.value_or(Verdict::pass) == Verdict::pass ? Status::result
                                                                 : Status::negative;
}

std::vector<Flag> match_flags(MatchOptions& options, Outputs& outputs) {
  return {
      flag("metric", "rms|cmmr|hausdorff", options.metric,
           "What to minimise: the mean fit, the sum of squares over the vertices, or the worst "
           "point"),
      flag("hull", options.hull, "Match the convex hulls, filled"),
      flag("partial", options.partial, "Some of the moving outline is hidden, broken or merged"),
      flag("mirror", options.mirror, "Also allow mirror images"),
      flag("motion", "rigid|similarity|translation|line", options.motion,
           "Turn and shift; scale too; shift only; shift along --direction"),
      flag("direction", "DX,DY", options.direction, "The direction of --motion line"),
      flag("angle-range", "LOW,HIGH", options.angle_range, "Allow only these turns, in degrees"),
      flag("search", "fast|certified|pseudo", options.search,
           "Refine many starts; also prove the best pose; or take Alt's reference points, which "
           "are within a constant factor"),
      flag("gap", "SHARE", options.gap,
           "Prove that no pose is better by more than this share. The default is 0.01"),
      flag("time-limit", "SECONDS", options.time_limit,
           "End a certified search with the best so far, as Ctrl-C does"),
      flag("kernel", "tuned|pieces|quadratic", options.kernel,
           "The algorithm for distances between hulls. All give the same values"),
      flag("guess", "ANGLE,X,Y", options.guess,
           "The expected turn and position: one more start, and the choice among ties"),
      flag("pick", "X,Y", options.pick, "Follow this point of MOVING instead of its centre"),
      flag("tolerance", "D", options.tolerance, "Fail if the worst point is more than D off"),
      flag("overlay", "FILE", outputs.overlay,
           "Draw both outlines, coloured by deviation, as PNG or SVG"),
      flag("output", "FILE", outputs.output, "Write the moved outline as WKT, GeoJSON, CSV or SVG"),
  };
}

}  // namespace

Subcommand match_command(const Common& common) {
  const auto arguments = std::make_shared<MatchArguments>();
  return {
      .name = "match",
      .summary = "Find the pose that lays one shape on another, and say how well they fit",
      .usage = "MOVING FIXED",
      .operands = {{"MOVING", "A picture or an outline file, or - for standard input",
                    &arguments->moving},
                   {"FIXED", "The shape to lay it on", &arguments->fixed}},
      .groups = with_reader_flags(match_flags(arguments->options, arguments->outputs),
                                  arguments->reader, "The sides are in the order of the usage."),
      .examples = {{"Match two photographs and draw the fit", "a.png b.png --overlay fit.png"},
                   {"Check a part against its drawing, in millimetres",
                    "drawing.wkt part.png --pixel-size 0.1 --tolerance 0.2"},
                   {"Prove that no pose is more than 1% better",
                    "a.png b.png --metric hausdorff --search certified"}},
      .run = [arguments, &common] { return run_match(*arguments, common); }};
}

}  // namespace contourmatch::tools
