#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"

namespace contourmatch::tools {
namespace {

struct ExtractArguments {
  std::vector<std::string> picture;
  bool hull = false;
  std::optional<double> simplify;
  double offset = 0;
  Outputs outputs;
  Reader reader;
};

Status run_extract(ExtractArguments& arguments, const Common& common) {
  const Outputs& outputs = arguments.outputs;
  check_paths(arguments.reader.with_own_files(arguments.picture), {}, outputs);
  const jobs::Input input = arguments.reader.read(arguments.picture[0], Side::first);
  arguments.reader.refuse_idle_flags();
  const jobs::ExtractReport report =
      jobs::extract(input, arguments.hull, arguments.simplify, arguments.offset);
  if (!outputs.output.empty()) {
    report.write(outputs.output);
  }
  return Presenter(common, outputs.overlay)(report);
}

std::vector<Flag> extract_flags(ExtractArguments& arguments) {
  return {
      flag("hull", arguments.hull, "Give the convex hull"),
      flag("simplify", "D", arguments.simplify,
           "Drop vertices while the outline moves by no more than D"),
      flag("offset", "D", arguments.offset,
           "Grow the region by D, with round joins; or shrink it, if D is negative"),
      flag("output", "FILE", arguments.outputs.output, "Write it as WKT, GeoJSON, CSV, SVG or DXF"),
      flag("overlay", "FILE", arguments.outputs.overlay, "Draw it on the picture, as PNG or SVG"),
  };
}

}  // namespace

Subcommand extract_command(const Common& common) {
  const auto arguments = std::make_shared<ExtractArguments>();
  return {.name = "extract",
          .summary = "Show the outline that is seen in a picture, and write it to a file",
          .usage = "PICTURE",
          .operands = {{"PICTURE", "A picture; or an outline file, to convert it",
                        &arguments->picture}},
          .groups = with_reader_flags(extract_flags(*arguments), arguments->reader, ""),
          .examples = {{"See what the other subcommands will see", "a.png --overlay seen.png"},
                       {"Teach a part, in millimetres", "a.png --pixel-size 0.1 --output part.wkt"},
                       {"A pocket for a tool that was photographed on paper",
                        "tool.jpg --sheet a4 --offset 1 --output pocket.dxf"}},
          .run = [arguments, &common] { return run_extract(*arguments, common); }};
}

}  // namespace contourmatch::tools
