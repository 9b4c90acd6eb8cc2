#include <fmt/format.h>

#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "convex/stable_hull.hpp"
#include "files/writers.hpp"
#include "input/paths.hpp"
#include "outline/census.hpp"
#include "overlay/overlays.hpp"
#include "report/console.hpp"
#include "shape/box.hpp"

namespace contourmatch::tools {
namespace {

struct ExtractArguments {
  std::vector<std::string> picture;
  bool hull = false;
  std::optional<double> simplify;
  Outputs outputs;
  Reader reader;
};

/// Each chain and each lone point is a part too.
detail::Census count_parts(const Shape& shape) {
  detail::Census census = detail::census_of(shape);
  census.parts += shape.chains.size() + shape.points.size();
  return census;
}

std::string census(const Shape& shape) {
  const detail::Census counts = count_parts(shape);
  return fmt::format("{}, {}, {}", counted(counts.parts, "part"), counted(counts.holes, "hole"),
                     counted(shape.vertex_count(), "vertex", "vertices"));
}

Json extract_json(const Input& input) {
  const Shape& shape = input.shape;
  const detail::Census counts = count_parts(shape);
  return Json::object()
      .add("parts", counts.parts)
      .add("holes", counts.holes)
      .add("vertices", shape.vertex_count())
      .add("area", counts.area)
      .add("perimeter", shape.perimeter())
      .add("foreground",
           input.is_picture ? std::optional(detail::name_of(input.foreground)) : std::nullopt)
      .add("size", detail::Box::around(shape).size())
      .add("unit", input.drawing && !input.drawing->unit.empty() ? std::optional<std::string>("mm")
                                                                 : std::nullopt)
      .add("layers", input.drawing ? input.drawing->layers : std::vector<std::string>())
      .add("warnings", Warnings(input.warnings).json())
      .add("timing_ms", Json::object().add("read", input.read_ms).add("extract", input.extract_ms))
      .add("geometry", Json::verbatim(detail::to_geojson(shape)));
}

std::string extract_text(const Input& input) {
  const Units units = units_of(input);
  const detail::Box bounds = detail::Box::around(input.shape);
  const std::string text =
      row("shape", census(input.shape)) + row("area", units.area(input.shape.area())) +
      row("perimeter", units.length(input.shape.perimeter())) +
      row("bounds", units.place(bounds.low) + " to " + units.place(bounds.high));
  if (const std::optional<DrawingInfo>& drawing = input.drawing) {
    const std::string unit = drawing->unit.empty()   ? ", in no declared unit"
                             : drawing->unit == "mm" ? " mm"
                                                     : " mm, drawn in " + drawing->unit;
    std::string layers;
    for (const std::string& layer : drawing->layers) {
      layers += (layers.empty() ? "" : ", ") + printable(layer);
    }
    return text +
           row("size", fmt::format("{:.6g} by {:.6g}{}", bounds.size().x, bounds.size().y, unit)) +
           row("layers", layers.empty() ? "none" : layers);
  }
  return input.is_picture ? text + row("foreground", detail::name_of(input.foreground)) : text;
}

Status run_extract(ExtractArguments& arguments, const Common& common) {
  const Outputs& outputs = arguments.outputs;
  check_paths(arguments.reader.with_own_files(arguments.picture), {}, outputs);
  Input input = arguments.reader.read(arguments.picture[0], Side::first,
                                      {.picture = !outputs.overlay.empty(),
                                       .hull = arguments.hull,
                                       .simplify = arguments.simplify.value_or(0)});
  arguments.reader.refuse_idle_flags();
  if (!input.is_picture && arguments.simplify) {
    throw OptionError(input.name() + ": `simplify` is for pictures, and this is an outline file");
  }
  if (!input.is_picture && arguments.hull) {
    input.shape = detail::hull_of(input.shape);
  }
  log_input(input);

  if (!outputs.output.empty()) {
    write_shape(outputs.output, input.shape);
  }
  if (!outputs.overlay.empty()) {
    write_drawing(outputs.overlay, draw_extraction(input, census(input.shape)));
  }
  print(common.json ? extract_json(input).line() : extract_text(input));
  return Status::result;
}

std::vector<Flag> extract_flags(ExtractArguments& arguments) {
  return {
      flag("hull", arguments.hull, "Give the convex hull"),
      flag("simplify", "D", arguments.simplify,
           "Drop vertices while the outline moves by no more than D"),
      flag("output", "FILE", arguments.outputs.output, "Write it as WKT, GeoJSON, CSV or SVG"),
      flag("overlay", "FILE", arguments.outputs.overlay, "Draw it on the picture, as PNG or SVG"),
  };
}

}  // namespace

Subcommand extract_command(const Common& common) {
  const auto arguments = std::make_shared<ExtractArguments>();
  return {
      .name = "extract",
      .summary = "Show the outline that is seen in a picture, and write it to a file",
      .usage = "PICTURE",
      .operands = {{"PICTURE", "A picture; or an outline file, to convert it",
                    &arguments->picture}},
      .groups = with_reader_flags(extract_flags(*arguments), arguments->reader, ""),
      .examples = {{"See what the other subcommands will see", "a.png --overlay seen.png"},
                   {"Teach a part, in millimetres", "a.png --pixel-size 0.1 --output part.wkt"}},
      .run = [arguments, &common] { return run_extract(*arguments, common); }};
}

}  // namespace contourmatch::tools
