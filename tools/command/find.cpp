#include "contourmatch/find.hpp"

#include <fmt/format.h>

#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "input/paths.hpp"
#include "overlay/overlays.hpp"
#include "pictures.hpp"
#include "report/console.hpp"
#include "report/stopwatch.hpp"

namespace contourmatch::tools {
namespace {

struct FindArguments {
  std::vector<std::string> model;
  std::vector<std::string> scenes;
  FindOptions options;
  Outputs outputs;
  Reader reader;
};

Json find_json(const std::vector<Instance>& instances, const Input& model, const Input& scene,
               double match_ms) {
  std::vector<Json> matches;
  matches.reserve(instances.size());
  for (const Instance& instance : instances) {
    matches.push_back(instance_json(instance, model, scene));
  }
  return Json::object()
      .add("scene", scene.path)
      .add("matches", matches)
      .add("timing_ms", timing_json(scene.read_ms, scene.extract_ms, "match", match_ms));
}

std::string find_text(const std::vector<Instance>& instances, const FindOptions& options,
                      const Input& scene) {
  if (instances.empty()) {
    return scene.name() + ": nothing found\n";
  }
  constexpr std::string_view layout = "{:>4} {:>10} {:>10} {:>10} {:>5} {:>11}{}\n";
  const Units units = units_of(scene);
  std::string text = fmt::format("{}: {}\n", scene.name(), counted(instances.size(), "instance"));
  text += fmt::format(layout, "#", "x", "y", "turn", "seen", "rms",
                      options.scale_range ? "    scale" : "");
  std::size_t number = 0;
  for (const Instance& instance : instances) {
    const Pose& pose = instance.pose;
    const std::string scale = options.scale_range ? fmt::format(" {:8.4f}", pose.scale()) : "";
    text += fmt::format(layout, ++number, units.coordinate(instance.position.x),
                        units.coordinate(instance.position.y), degrees(pose.angle_deg()),
                        percent(instance.coverage), units.length(instance.rms),
                        scale + (pose.mirrored() ? "  mirrored" : ""));
  }
  return text;
}

Status run_find(FindArguments& arguments, const Common& common) {
  const std::string& overlay = arguments.outputs.overlay;
  if (!overlay.empty() && arguments.scenes.size() > 1) {
    throw OptionError("`overlay` draws one scene, and there are more; give one at a time");
  }
  check_paths(arguments.reader.with_own_files(arguments.model), arguments.scenes,
              arguments.outputs);
  FindOptions& options = arguments.options;
  options.threads = common.threads;

  const Input given = arguments.reader.read(arguments.model[0], Side::first, {.shape = false});
  log_input(given);
  Input facing = given;
  facing.face_picture();
  const Model for_outlines = given.teach();
  const Model for_pictures = given.has_y_up() ? facing.teach() : for_outlines;

  const auto find_in = [&](Input scene) {
    if (given.is_picture) {
      scene.face_picture();
    }
    const Input& taught = scene.is_picture ? facing : given;
    const Model& model = scene.is_picture ? for_pictures : for_outlines;
    const bool is_by_edges = scene.is_picture && options.method != Method::outline;
    log_input(scene);
    Warnings warnings = Warnings(taught.warnings).include(scene.warnings);
    if (!is_by_edges) {
      for (const std::string& doubt : detail::doubts_about_shape(model)) {
        warnings.raise(taught.name() + ": " + doubt);
      }
    }
    options.warn = [&](const std::string& doubt) { warnings.raise(scene.name() + ": " + doubt); };
    Stopwatch stopwatch;
    const std::vector<Instance> instances =
        scene.is_picture ? find(model, prepare(scene.picture, scene.options), options)
                         : find(model, scene.shape, options);
    const double match_ms = stopwatch.lap_ms();
    log_detail(fmt::format("{}: searched in {:.2f} ms", scene.name(), match_ms));
    if (!overlay.empty()) {
      Input shown = taught;
      shown.shape = is_by_edges ? model.edges() : model.shape();
      write_drawing(overlay, draw_find(shown, scene, instances));
    }
    print(
        common.json
            ? find_json(instances, taught, scene, match_ms).add("warnings", warnings.json()).line()
            : find_text(instances, options, scene));
    return instances.empty() ? Status::negative : Status::result;
  };
  return run_batch(arguments.reader, arguments.scenes, Side::second, {.shape = false}, find_in);
}

std::vector<Flag> find_flags(FindOptions& options, Outputs& outputs) {
  return {
      flag("min-coverage", "SHARE", options.min_coverage,
           "The least share of the model's edges that must be seen. The default is 0.5"),
      flag("edge-tolerance", "D", options.edge_tolerance,
           "How far an edge may be off and still count as seen. The default is 3 to 5% of "
           "the model's radius by edges, and 1.5% or the noise by outlines"),
      flag("method", "auto|edges|outline", options.method,
           "Search a picture by its gradients, among its silhouettes, or by whichever helps"),
      flag("polarity", "same|any", options.polarity,
           "Whether light and dark may swap, edge by edge. A drawing has no polarity"),
      flag("max-count", "N", options.max_count, "Give only the best N in each scene"),
      flag("mirror", options.mirror, "Also find mirror images"),
      flag("angle-range", "LOW,HIGH", options.angle_range, "Allow only these turns, in degrees"),
      flag("scale-range", "LOW,HIGH", options.scale_range, "Allow these scales, not only 1"),
      flag("guess", "ANGLE,X,Y", options.guesses,
           "Where a part is expected: one more start, and the choice among its ties. Repeat it for "
           "more"),
      flag("pick", "X,Y", options.pick, "Follow this point of MODEL instead of its centre"),
      flag("overlay", "FILE", outputs.overlay,
           "Draw the instances, numbered and with their axes, as PNG or SVG"),
  };
}

}  // namespace

Subcommand find_command(const Common& common) {
  const auto arguments = std::make_shared<FindArguments>();
  return {
      .name = "find",
      .summary = "Find every copy of a part in cluttered scenes, where parts touch and overlap",
      .usage = "MODEL SCENE...",
      .operands = {{"MODEL", "A picture of the part, such as a crop, or an outline file",
                    &arguments->model},
                   {"SCENE...", "Pictures or outline files to look in", &arguments->scenes}},
      .groups = with_reader_flags(find_flags(arguments->options, arguments->outputs),
                                  arguments->reader, "The first is MODEL, the second each SCENE."),
      .examples = {{"Number the parts in a heap", "part.png heap.png --overlay found.png"},
                   {"A line of JSON for each frame, with a pick point in millimetres",
                    "part.png frames/*.png --pixel-size 0.1 --pick 12,8 --json"}},
      .run = [arguments, &common] { return run_find(*arguments, common); }};
}

}  // namespace contourmatch::tools
