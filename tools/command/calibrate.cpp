#include <fmt/format.h>

#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

struct CalibrateArguments {
  std::vector<std::string> pictures;
  CalibrateOptions options;
  std::string lens;
  Outputs outputs;
};

Status run_calibrate(CalibrateArguments& arguments, const Common& common) {
  const Outputs& outputs = arguments.outputs;
  if (outputs.output.empty() || arguments.options.board == cv::Size() ||
      arguments.options.square == 0) {
    throw OptionError("calibrate needs `board`, `square` and `output`");
  }
  check_paths(arguments.pictures, std::vector(arguments.lens.empty() ? 0 : 1, arguments.lens),
              outputs);
  if (!arguments.lens.empty()) {
    arguments.options.lens = read_calibration(arguments.lens);
  }
  const std::vector<std::string>& paths = arguments.pictures;
  ProgressLine progress;
  const auto read = [&](std::size_t i) {
    progress.show(static_cast<double>(i) / static_cast<double>(paths.size()),
                  fmt::format("board {} of {}", i + 1, paths.size()));
    return jobs::Input::read(paths[i]);
  };
  const jobs::CalibrateReport report = jobs::calibrate(paths.size(), read, arguments.options);
  write_calibration(outputs.output, report.fit.calibration);
  return Presenter(common, outputs.overlay)(report);
}

}  // namespace

Subcommand calibrate_command(const Common& common) {
  const auto arguments = std::make_shared<CalibrateArguments>();
  std::vector<Flag> flags{
      flag("board", "COLUMNSxROWS", arguments->options.board, "The chessboard's inner corners"),
      flag("square", "SIZE", arguments->options.square,
           "A square's side, in the unit that lengths are to have"),
      flag("lens", "FILE", arguments->lens,
           "Take the lens from a file of OpenCV, ROS or Kalibr, and fit only the plane"),
      flag("output", "FILE", arguments->outputs.output, "Write the calibration here, as YAML"),
      flag("overlay", "FILE", arguments->outputs.overlay,
           "Draw the corners, their residuals and the plane's axes, as PNG or SVG")};
  return {
      .name = "calibrate",
      .summary = "Fit a camera's lens and its work plane to pictures of a chessboard",
      .usage = "PICTURE... --board COLUMNSxROWS --square SIZE --output FILE",
      .operands = {{"PICTURE...",
                    "The board lies on the work plane in the first, and is tilted in the others",
                    &arguments->pictures}},
      .groups = {{"Flags", std::move(flags)}},
      .examples = {{"Lens and plane, in millimetres",
                    "boards/*.png --board 9x6 --square 20 --output camera.yaml"},
                   {"The plane alone",
                    "table.png --lens lens.yaml --board 9x6 --square 20 --output camera.yaml"}},
      .run = [arguments, &common] { return run_calibrate(*arguments, common); }};
}

}  // namespace contourmatch::tools
