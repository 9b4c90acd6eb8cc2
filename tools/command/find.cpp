#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"

namespace contourmatch::tools {
namespace {

struct FindArguments {
  std::vector<std::string> model;
  std::vector<std::string> more_models;
  std::vector<std::string> scenes;
  FindOptions options;
  bool track = false;
  Outputs outputs;
  Reader reader;
};

Status run_find(FindArguments& arguments, const Common& common) {
  const std::string& overlay = arguments.outputs.overlay;
  if (!overlay.empty() && arguments.scenes.size() > 1) {
    throw OptionError("`overlay` draws one scene, and there are more; give one at a time");
  }
  std::vector<std::string> models = arguments.model;
  models.insert(models.end(), arguments.more_models.begin(), arguments.more_models.end());
  check_paths(arguments.reader.with_own_files(models), arguments.scenes, arguments.outputs);
  FindOptions& options = arguments.options;
  options.threads = common.threads;
  // An empty frame is normal in a cell, and a search for the near miss would only delay the next.
  options.explain_miss = !arguments.track;
  options.track = arguments.track ? std::optional(Detections()) : std::nullopt;
  const jobs::Kit kit = arguments.reader.read_kit(models, common.threads);
  Presenter present(common, overlay);
  return run_batch(arguments.reader, arguments.scenes, Side::second, [&](const jobs::Input& scene) {
    const jobs::FindReport report = jobs::find_all(kit, scene, options);
    if (options.track) {
      options.track = report.found;
    }
    return present(report);
  });
}

std::vector<Flag> find_flags(FindArguments& arguments) {
  FindOptions& options = arguments.options;
  return {
      flag("model", "FILE", arguments.more_models,
           "One more model, or folder of them. Repeat it for more"),
      flag("min-score", "S", options.min_score,
           "The least score, from 0 to 1. The default is 0.5, or less if --min-coverage is under "
           "0.5"),
      flag("track", arguments.track,
           "Look only near the last scene's parts; search the whole if one is lost, and at every "
           "tenth"),
      flag("same-colour", options.same_colour, "Refuse a part of another colour"),
      flag("time-limit", "SECONDS", options.time_limit,
           "For each scene. What was found by then is given"),
      flag("min-coverage", "SHARE", options.min_coverage,
           "The least share of the model's edges that must be seen. The default is 0.5"),
      flag("edge-tolerance", "D", options.edge_tolerance,
           "How far an edge may be off and still count as seen. The default is 3 to 5% of "
           "the model's radius by edges, and 1.5% or the noise by outlines"),
      flag("method", "auto|edges|outline", options.method,
           "Search a picture by its gradients, or among its silhouettes. auto is edges, and if "
           "they find nothing, the models' silhouettes alone"),
      flag("polarity", "same|any", options.polarity,
           "Whether light and dark may swap, edge by edge. A drawing has no polarity"),
      flag("max-count", "N", options.max_count, "Give only the best N in each scene"),
      flag("mirror", options.mirror, "Also find mirror images"),
      flag("motion", "rigid|affine|perspective", options.motion,
           "Also find flat parts that are stretched, or seen at a slant of up to 60 degrees"),
      flag("angle-range", "LOW,HIGH", options.angle_range, "Allow only these turns, in degrees"),
      flag("scale-range", "LOW,HIGH", options.scale_range,
           "Allow these scales, not only 1. At a slant it bounds the larger stretch: 0.8,1.25"),
      flag("guess", "ANGLE,X,Y", options.guesses,
           "Where a part is expected: one more start, and the choice among its ties. Repeat it for "
           "more"),
      flag("pick", "X,Y", options.pick,
           "Follow this point of MODEL instead of its centre; negate a DXF's y, unless the plane's "
           "y points up"),
      flag("overlay", "FILE", arguments.outputs.overlay,
           "Draw the instances, numbered and with their axes, as PNG or SVG"),
  };
}

}  // namespace

Subcommand find_command(const Common& common) {
  const auto arguments = std::make_shared<FindArguments>();
  return {
      .name = "find",
      .summary =
          "Find every copy of one or many parts in cluttered scenes, where parts touch and overlap",
      .usage = "MODEL SCENE...",
      .operands =
          {{"MODEL",
            "A picture of the part, such as a crop, or an outline file; or a folder of them",
            &arguments->model},
           {"SCENE...",
            "Pictures or outline files to look in; - may be a stream of PNM, PNG or JPEG frames",
            &arguments->scenes}},
      .groups = with_reader_flags(find_flags(*arguments), arguments->reader,
                                  "The first is MODEL, the second each SCENE."),
      .examples = {{"Name each part of a kit", "kit/ tray.png --overlay found.png"},
                   {"Number the parts in a heap", "part.png heap.png --overlay found.png"},
                   {"A line of JSON for each frame, with a pick point in millimetres",
                    "part.png frames/*.png --pixel-size 0.1 --pick 12,8 --json"}},
      .run = [arguments, &common] { return run_find(*arguments, common); }};
}

}  // namespace contourmatch::tools
