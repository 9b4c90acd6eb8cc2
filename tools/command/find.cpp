#include "contourmatch/find.hpp"

#include <fmt/core.h>

#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "input/paths.hpp"
#include "overlay/overlays.hpp"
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
      .add("timing_ms", timing_json(scene.read_ms, scene.extract_ms, "match", match_ms))
      .add("warnings", Warnings(model.warnings).include(scene.warnings).json());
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
  check_paths(arguments.model, arguments.scenes, arguments.outputs);
  const Input taught = arguments.reader.read(arguments.model[0], Side::first);
  log_input(taught);
  const Model model = naming(taught.name(), [&] { return Model(taught.shape); });

  const auto find_in = [&](const Input& scene) {
    // Parts that leave the frame, and many of one size, are no surprise in a scene.
    std::ranges::for_each(scene.warnings, log_detail);
    Stopwatch stopwatch;
    const std::vector<Instance> instances = find(model, scene.shape, arguments.options);
    const double match_ms = stopwatch.lap_ms();
    log_detail(fmt::format("{}: read in {:.2f} ms, extracted in {:.2f} ms, searched in {:.2f} ms",
                           scene.name(), scene.read_ms, scene.extract_ms, match_ms));
    if (!overlay.empty()) {
      write_drawing(overlay, draw_find(taught, scene, instances));
    }
    print(common.json ? find_json(instances, taught, scene, match_ms).line()
                      : find_text(instances, arguments.options, scene));
    return instances.empty() ? Status::negative : Status::result;
  };
  return run_batch(arguments.reader, arguments.scenes, Side::second,
                   {.picture = !overlay.empty(), .scene = true}, find_in);
}

std::vector<Flag> find_flags(FindOptions& options, Outputs& outputs) {
  return {
      flag("min-coverage", "SHARE", options.min_coverage,
           "The least share of the model's outline that must be seen. The default is 0.5"),
      flag("edge-tolerance", "D", options.edge_tolerance,
           "How far an edge may be off and still count as seen. The default is 1.5% of the "
           "model's radius, or the outlines' noise if that is more"),
      flag("max-count", "N", options.max_count, "Give only the best N in each scene"),
      flag("mirror", options.mirror, "Also find mirror images"),
      flag("angle-range", "LOW,HIGH", options.angle_range, "Allow only these turns, in degrees"),
      flag("scale-range", "LOW,HIGH", options.scale_range, "Allow these scales, not only 1"),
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
      .summary = "Find every copy of a part in scenes where parts touch and overlap",
      .usage = "MODEL SCENE...",
      .operands = {{"MODEL", "A picture or an outline file of the part alone", &arguments->model},
                   {"SCENE...", "Where to look. All their outlines count", &arguments->scenes}},
      .groups = with_reader_flags(find_flags(arguments->options, arguments->outputs),
                                  arguments->reader, "The first is MODEL, the second each SCENE."),
      .examples = {{"Number the parts in a heap", "part.png heap.png --overlay found.png"},
                   {"A line of JSON for each frame, with a pick point in millimetres",
                    "part.png frames/*.png --pixel-size 0.1 --pick 12,8 --json"}},
      .run = [arguments, &common] { return run_find(*arguments, common); }};
}

}  // namespace contourmatch::tools
