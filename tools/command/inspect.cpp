#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

struct InspectArguments {
  std::vector<std::string> reference;
  std::vector<std::string> parts;
  std::optional<Range> tolerance;
  std::string ignore;
  std::string datum;
  InspectOptions options;
  Outputs outputs;
  Reader reader;
};

Shape regions_in(const std::string& path, const Reader& reader) {
  if (path.empty()) {
    return {};
  }
  const jobs::Input regions = reader.read_regions(path);
  std::ranges::for_each(regions.warnings(), log_warning);
  return regions.shape();
}

Status run_inspect(InspectArguments& arguments, const Common& common) {
  const Outputs& outputs = arguments.outputs;
  Reader& reader = arguments.reader;
  if (!arguments.tolerance) {
    throw OptionError("inspect needs --tolerance: a distance, or a low and a high limit");
  }
  if (!outputs.overlay.empty() && arguments.parts.size() > 1) {
    throw OptionError("`overlay` draws one part, and there are more; give `report` for a lot");
  }
  check_paths(reader.with_own_files({arguments.reference[0], arguments.ignore, arguments.datum}),
              arguments.parts, outputs);
  InspectOptions& options = arguments.options;
  options.tolerance = *arguments.tolerance;
  options.ignore = regions_in(arguments.ignore, reader);
  options.datum = regions_in(arguments.datum, reader);
  const jobs::Input reference = reader.read(arguments.reference[0], Side::first);
  reference.shape();  // A blank one is one error, and not one for each part.

  std::optional<jobs::Lot> lot;
  if (!outputs.csv.empty() || !outputs.report.empty()) {
    lot.emplace(!outputs.report.empty());
  }
  Presenter present(common, outputs.overlay);
  const Status status = run_batch(
      reader, arguments.parts, Side::second,
      [&](const jobs::Input& part) {
        const jobs::InspectReport report = jobs::inspect(reference, part, options);
        if (lot) {
          lot->add(report);
        }
        return present(report);
      },
      [&](const std::string& path, const Error& error) {
        if (lot) {
          lot->add_error(path, error.what());
        }
      });
  if (lot && !outputs.csv.empty()) {
    lot->write_csv(outputs.csv);
  }
  if (lot && !outputs.report.empty()) {
    lot->write_report(outputs.report);
  }
  return status;
}

std::vector<Flag> inspect_flags(InspectArguments& arguments) {
  InspectOptions& options = arguments.options;
  return {
      flag("tolerance", "D|LOW,HIGH", arguments.tolerance,
           "How far an edge may be off. Plus is extra material"),
      flag("min-length", "L", options.min_length,
           "A shorter stretch outside the tolerance is no defect. The default is two tolerances"),
      flag("elastic", "D", options.elastic, "Allow smooth bending, by up to D"),
      flag("edge-offset", "D", options.edge_offset,
           "Move each measured edge outward from the material"),
      flag("ignore", "FILE", arguments.ignore,
           "Regions of the reference in which nothing is judged"),
      flag("datum", "FILE", arguments.datum, "Regions of the reference whose edges fix the pose"),
      flag("mirror", options.mirror, "A part may lie face down"),
      flag("csv", "FILE", arguments.outputs.csv, "Write a row for each part and characteristic"),
      flag("report", "FILE.html", arguments.outputs.report,
           "Write the lot's verdicts, each failed part's picture, and a chart of each diameter"),
      flag("overlay", "FILE", arguments.outputs.overlay,
           "Draw one part's deviations and defects, as PNG or SVG"),
  };
}

}  // namespace

Subcommand inspect_command(const Common& common) {
  const auto arguments = std::make_shared<InspectArguments>();
  return {
      .name = "inspect",
      .summary = "Judge parts against their drawing: every defect, and every circle's diameter",
      .usage = "REFERENCE PART... --tolerance D",
      .operands = {{"REFERENCE", "A drawing, an outline file, or a picture of a good part",
                    &arguments->reference},
                   {"PART...", "Pictures or outline files, each of one part", &arguments->parts}},
      .groups = with_reader_flags(inspect_flags(*arguments), arguments->reader,
                                  "The first is REFERENCE, the second each PART."),
      .examples = {{"Inspect a lot in millimetres",
                    "part.dxf lot/*.png --calibration cell.yaml --tolerance -0.05,0.1 --csv "
                    "lot.csv --report lot.html"},
                   {"Compare a circuit board with a good one",
                    "good.png made.png --all-parts --tolerance 3 --elastic 5 --overlay seen.png"}},
      .run = [arguments, &common] { return run_inspect(*arguments, common); }};
}

}  // namespace contourmatch::tools
