#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"

namespace contourmatch::tools {
namespace {

struct DistanceArguments {
  std::vector<std::string> a;
  std::vector<std::string> b;
  DistanceOptions options;
  std::optional<double> tolerance;
  bool each_label = false;
  Outputs outputs;
  Reader reader;
};

Status run_distance(DistanceArguments& arguments, const Common& common) {
  const std::string& overlay = arguments.outputs.overlay;
  if (arguments.each_label && !overlay.empty()) {
    throw OptionError("`overlay` draws one label; give `label` in place of `each_label`");
  }
  check_paths(arguments.reader.with_own_files(arguments.a), arguments.b, arguments.outputs);
  const auto [a, b] = read_pair(arguments.reader, arguments.a[0], arguments.b[0], common);
  arguments.options.threads = common.threads;
  Presenter present(common, overlay);
  if (!arguments.each_label) {
    return present(jobs::distance(a, b, arguments.options, arguments.tolerance));
  }
  const auto reports = jobs::distance_by_label(a, b, arguments.options, arguments.tolerance);
  if (reports.empty()) {
    throw InputError(arguments.a[0] + " and " + arguments.b[0] + ": both masks are empty");
  }
  Status worst = Status::result;
  for (const jobs::Report& report : reports) {
    worst = std::max(worst, present(report));
  }
  return worst;
}

std::vector<Flag> distance_flags(DistanceArguments& arguments) {
  DistanceOptions& options = arguments.options;
  return {
      flag("metric", "hausdorff|cmmr|rms|mean|assd|hd95|min|min-vertex", options.metric,
           "The worst point; the sum of squares over the vertices; the RMS, mean, pooled mean or "
           "95th "
           "percentile by arc length; the least distance between the outlines, or their vertices"),
      flag("filled", options.filled, "Rings bound regions: inside the other shape counts as 0"),
      flag("hull", options.hull,
           "Measure between the convex hulls, filled, and give their overlap"),
      flag("kernel", "tuned|pieces|quadratic", options.kernel,
           "The algorithm for --hull. All give the same values"),
      flag("within", "D", options.within,
           "Also give the surface Dice: the share of both outlines within D of the other"),
      flag("each-label", arguments.each_label, "Compare two masks label by label, a line for each"),
      flag("tolerance", "D", arguments.tolerance, "Fail if the value is over D"),
      flag("overlay", "FILE", arguments.outputs.overlay,
           "Draw both shapes and the points that decide the value, as PNG or SVG"),
  };
}

}  // namespace

Subcommand distance_command(const Common& common) {
  const auto arguments = std::make_shared<DistanceArguments>();
  return {
      .name = "distance",
      .summary = "Measure the distance between two shapes, where they lie",
      .usage = "A B",
      .operands = {{"A", "A picture or an outline file, or - for standard input", &arguments->a},
                   {"B", "The other", &arguments->b}},
      .groups = with_reader_flags(distance_flags(*arguments), arguments->reader,
                                  "The first is A, the second B."),
      .examples = {{"The exact Hausdorff distance, and where it is reached",
                    "a.wkt b.wkt --overlay where.svg"},
                   {"Compare two masks", "a.png b.png --metric hd95 --mask"}},
      .run = [arguments, &common] { return run_distance(*arguments, common); }};
}

}  // namespace contourmatch::tools
