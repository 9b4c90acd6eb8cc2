#include "contourmatch/distance.hpp"

#include <fmt/format.h>

#include <memory>
#include <set>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "input/paths.hpp"
#include "overlay/overlays.hpp"
#include "report/console.hpp"
#include "report/match_text.hpp"
#include "report/stopwatch.hpp"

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

  bool passes(const Distance& result) const { return !tolerance || result.value <= *tolerance; }
};

Json distance_json(Json object, const Distance& result, const DistanceArguments& arguments) {
  object.add("metric", detail::name_of(arguments.options.metric))
      .add("value", result.value)
      .add("a_to_b", result.a_to_b)
      .add("b_to_a", result.b_to_a);
  if (result.witness) {
    object.add("witness", *result.witness);
  }
  if (arguments.options.hull) {
    object.add("overlap_area", result.overlap_area).add("iou", result.iou);
  }
  if (arguments.tolerance) {
    object.add("verdict",
               detail::name_of(arguments.passes(result) ? Verdict::pass : Verdict::fail));
  }
  return object;
}

std::string distance_text(const Distance& result, const DistanceArguments& arguments,
                          const Units& units) {
  const Metric metric = arguments.options.metric;
  const auto figure = [&](double value) { return metric_value(metric, value, units); };
  std::string text = row(detail::name_of(metric), figure(result.value));
  if (metric != Metric::min && metric != Metric::min_vertex) {
    text += row("A to B", figure(result.a_to_b)) + row("B to A", figure(result.b_to_a));
  }
  if (result.witness) {
    const auto [on_a, on_b] = *result.witness;
    text += row("between", units.place(on_a) + " of A and " + units.place(on_b) + " of B");
  }
  if (result.overlap_area && result.iou) {
    text += row("overlap",
                fmt::format("{}; IoU {:.4f}", units.area(*result.overlap_area), *result.iou));
  }
  if (arguments.tolerance) {
    text += row("verdict", (arguments.passes(result) ? "PASS: within " : "FAIL: over ") +
                               figure(*arguments.tolerance));
  }
  return text;
}

/// The line of one label. A side that lacks it has an empty shape.
bool report_label(int label, const std::array<Input, 2>& masks, const DistanceArguments& arguments,
                  const Common& common) {
  Stopwatch stopwatch;
  std::array<Shape, 2> shapes;
  for (std::size_t side = 0; side < 2; ++side) {
    ExtractOptions options = masks[side].options;
    options.label = label;
    shapes[side] =
        naming(masks[side].name(), [&] { return extract(masks[side].picture, options).shape; });
  }
  const double extract_ms = stopwatch.lap_ms();
  Json line = Json::object().add("label", static_cast<double>(label));
  std::string text;
  bool passes = !arguments.tolerance;
  Warnings warnings = warnings_of(masks);
  if (shapes[0].empty() || shapes[1].empty()) {
    text = "missing from " + masks[shapes[0].empty() ? 0 : 1].name();
    warnings.raise(fmt::format("label {} is {}", label, text));
    line.add("metric", detail::name_of(arguments.options.metric))
        .add("value", std::optional<double>());
    if (arguments.tolerance) {
      line.add("verdict", detail::name_of(Verdict::fail));
    }
  } else {
    const Distance result = distance(shapes[0], shapes[1], arguments.options);
    line = distance_json(line, result, arguments);
    text = metric_value(
        arguments.options.metric, result.value,
        Units(masks[1].in_pixels(), masks[1].picture.cols * masks[1].options.pixel_size.x));
    passes = arguments.passes(result);
  }
  line.add("timing_ms", timing_json(masks[0].read_ms + masks[1].read_ms, extract_ms, "distance",
                                    stopwatch.lap_ms()));
  print(common.json ? line.add("warnings", warnings.json()).line()
                    : row(fmt::format("label {}", label), text + (passes ? "" : "  FAIL")));
  return passes;
}

Status run_each_label(DistanceArguments& arguments, const Common& common) {
  if (!arguments.outputs.overlay.empty()) {
    throw OptionError("`overlay` draws one label; give `label` in place of `each_label`");
  }
  const std::array<Input, 2> masks = read_pair(arguments.reader, arguments.a[0], arguments.b[0],
                                               {.shape = false, .labels = true}, common);
  std::set<int> labels;
  for (const Input& mask : masks) {
    if (!mask.is_picture || mask.options.label != 0) {
      throw OptionError(mask.name() + ": `each_label` is for two pictures, without `label`");
    }
    const cv::Rect whole({}, mask.picture.size());
    const cv::Mat view = mask.picture(mask.options.roi.value_or(whole) & whole);
    std::ranges::copy(naming(mask.name(), [&] { return labels_of(view); }),
                      std::inserter(labels, labels.end()));
  }
  if (labels.empty()) {
    throw InputError(masks[0].name() + " and " + masks[1].name() + ": both masks are empty");
  }
  const auto passed = std::ranges::count_if(
      labels, [&](int label) { return report_label(label, masks, arguments, common); });
  return passed == std::ssize(labels) ? Status::result : Status::negative;
}

Status run_distance(DistanceArguments& arguments, const Common& common) {
  DistanceOptions& options = arguments.options;
  const std::string& overlay = arguments.outputs.overlay;
  options.threads = common.threads;
  if (arguments.tolerance.value_or(0) < 0) {
    throw OptionError("`tolerance` is negative; give the largest distance that passes");
  }
  check_paths(arguments.reader.with_own_files(arguments.a), arguments.b, arguments.outputs);
  if (arguments.each_label) {
    return run_each_label(arguments, common);
  }
  const std::array<Input, 2> inputs =
      read_pair(arguments.reader, arguments.a[0], arguments.b[0], {.picture = true}, common);
  Warnings warnings = warnings_of(inputs);
  for (const Input& input : inputs) {
    if (input.is_picture) {
      for (const std::string& doubt : mask_warnings(input.picture, input.options, input.shape)) {
        warnings.raise(input.name() + ": " + doubt);
      }
    }
  }
  const Input& a = inputs[0];
  const Input& b = inputs[1];

  Stopwatch stopwatch;
  const Distance result =
      naming(a.name() + " and " + b.name(), [&] { return distance(a.shape, b.shape, options); });
  const double distance_ms = stopwatch.lap_ms();
  log_detail(fmt::format("measured in {:.2f} ms", distance_ms));

  if (!overlay.empty()) {
    write_drawing(overlay, draw_distance(a, b, result, options));
  }
  const Json timing =
      timing_json(a.read_ms + b.read_ms, a.extract_ms + b.extract_ms, "distance", distance_ms);
  print(common.json ? distance_json(Json::object(), result, arguments)
                          .add("timing_ms", timing)
                          .add("warnings", warnings.json())
                          .line()
                    : distance_text(result, arguments, units_of(b)));
  return arguments.passes(result) ? Status::result : Status::negative;
}

std::vector<Flag> distance_flags(DistanceArguments& arguments) {
  DistanceOptions& options = arguments.options;
  return {
      flag("metric", "hausdorff|cmmr|rms|mean|hd95|min|min-vertex", options.metric,
           "The worst point; the sum of squares over the vertices; the RMS, mean or 95th "
           "percentile by arc length; the least distance between the outlines, or their vertices"),
      flag("filled", options.filled, "Rings bound regions: inside the other shape counts as 0"),
      flag("hull", options.hull,
           "Measure between the convex hulls, filled, and give their overlap"),
      flag("kernel", "tuned|pieces|quadratic", options.kernel,
           "The algorithm for --hull. All give the same values"),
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
