#include <fmt/format.h>

#include <csignal>
#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "report/console.hpp"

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
jobs::MatchReport watched_match(const jobs::Input& moving, const jobs::Input& fixed,
                                MatchOptions options) {
  if (options.search != Search::certified) {
    return jobs::match(moving, fixed, options);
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
  return jobs::match(moving, fixed, options);
}

Status run_match(MatchArguments& arguments, const Common& common) {
  const Outputs& outputs = arguments.outputs;
  check_paths(arguments.reader.with_own_files(arguments.moving), arguments.fixed, outputs);
  const auto [moving, fixed] =
      read_pair(arguments.reader, arguments.moving[0], arguments.fixed[0], common);
  arguments.options.threads = common.threads;
  const jobs::MatchReport report = watched_match(moving, fixed, arguments.options);
  if (!outputs.output.empty()) {
    report.write(outputs.output);
  }
  return Presenter(common, outputs.overlay)(report);
}

std::vector<Flag> match_flags(MatchOptions& options, Outputs& outputs) {
  return {
      flag("metric", "rms|cmmr|hausdorff", options.metric,
           "What to minimise: the mean fit, the sum of squares over the vertices, or the worst "
           "point"),
      flag("hull", options.hull, "Match the convex hulls, filled"),
      flag("partial", options.partial, "Some of the moving outline is hidden, broken or merged"),
      flag("mirror", options.mirror, "Also allow mirror images"),
      flag("motion", "rigid|similarity|translation|line|affine|perspective", options.motion,
           "Turn and shift; scale too; shift only; shift along --direction; stretch too; any view "
           "of a flat thing"),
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
      flag("output", "FILE", outputs.output,
           "Write the moved outline as WKT, GeoJSON, CSV, SVG or DXF"),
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
