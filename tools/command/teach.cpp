#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"

namespace contourmatch::tools {
namespace {

struct TeachArguments {
  std::vector<std::string> picture;
  std::optional<Point> pick;
  Outputs outputs;
  Reader reader;
};

Status run_teach(TeachArguments& arguments, const Common& common) {
  const Outputs& outputs = arguments.outputs;
  if (outputs.output.empty()) {
    throw OptionError("the model needs a file to be saved in; name one with `output`");
  }
  check_paths(arguments.reader.with_own_files(arguments.picture), {}, outputs);
  const jobs::Input picture = arguments.reader.read(arguments.picture[0], Side::first);
  arguments.reader.refuse_idle_flags();
  const jobs::TeachReport report = jobs::teach(picture, arguments.pick);
  report.write(outputs.output);
  return Presenter(common, outputs.overlay)(report);
}

std::vector<Flag> teach_flags(TeachArguments& arguments) {
  return {
      flag("output", "MODEL.png", arguments.outputs.output, "Where to save the model"),
      flag("pick", "X,Y", arguments.pick,
           "The point that find is to follow, instead of the centre"),
      flag("overlay", "FILE", arguments.outputs.overlay, "Draw what was taught, as PNG or SVG"),
  };
}

}  // namespace

Subcommand teach_command(const Common& common) {
  const auto arguments = std::make_shared<TeachArguments>();
  return {
      .name = "teach",
      .summary = "Separate a part from its background, and save it as a model for find",
      .usage = "PICTURE --output MODEL.png",
      .operands = {{"PICTURE", "A crop of the part, or a frame with --box", &arguments->picture}},
      .groups = with_reader_flags(teach_flags(*arguments), arguments->reader, ""),
      .examples =
          {{"Save a part, and see what was taught",
            "part.png --output bolt.png --overlay taught.png"},
           {"From a frame, in millimetres",
            "heap.png --box 430,600,275,332 --pixel-size 0.1 --pick 55,75 --output bolt.png"}},
      .run = [arguments, &common] { return run_teach(*arguments, common); }};
}

}  // namespace contourmatch::tools
