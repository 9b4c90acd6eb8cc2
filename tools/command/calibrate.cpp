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
  std::string points;
  Outputs outputs;
};

jobs::CalibrateReport from_points(const CalibrateArguments& arguments) {
  const CalibrateOptions& options = arguments.options;
  if (options.board != cv::Size() || options.square != 0 ||
      options.pattern != Pattern::chessboard || options.lens_model != LensModel::pinhole ||
      arguments.pictures.size() > 1) {
    throw OptionError(
        "`points` takes only `lens`, and at most one picture; fit the lens to boards first");
  }
  const std::vector<TouchedPoint> points = read_touched_points(arguments.points);
  const auto picture = arguments.pictures.empty()
                           ? std::nullopt
                           : std::optional(jobs::Input::read(arguments.pictures[0]));
  try {
    return jobs::calibrate(points, options.lens, picture);
  } catch (const InputError& error) {
    throw InputError(arguments.points + ": " + error.what());
  }
}

jobs::CalibrateReport from_boards(const CalibrateArguments& arguments) {
  const std::vector<std::string>& paths = arguments.pictures;
  ProgressLine progress;
  const auto read = [&](std::size_t i) {
    progress.show(static_cast<double>(i) / static_cast<double>(paths.size()),
                  fmt::format("board {} of {}", i + 1, paths.size()));
    return jobs::Input::read(paths[i]);
  };
  return jobs::calibrate(paths.size(), read, arguments.options);
}

Status run_calibrate(CalibrateArguments& arguments, const Common& common) {
  const Outputs& outputs = arguments.outputs;
  const bool has_boards = !arguments.pictures.empty() && arguments.options.board != cv::Size() &&
                          arguments.options.square != 0;
  if (outputs.output.empty() || (!has_boards && arguments.points.empty())) {
    throw OptionError(
        "calibrate needs `board`, `square` and `output` with its pictures, or else `points` and "
        "`output`");
  }
  check_paths(arguments.pictures, {arguments.lens, arguments.points}, outputs);
  if (!arguments.lens.empty()) {
    arguments.options.lens = read_calibration(arguments.lens);
  }
  const jobs::CalibrateReport report =
      arguments.points.empty() ? from_boards(arguments) : from_points(arguments);
  write_calibration(outputs.output, report.fit.calibration);
  return Presenter(common, outputs.overlay)(report);
}

}  // namespace

Subcommand calibrate_command(const Common& common) {
  const auto arguments = std::make_shared<CalibrateArguments>();
  std::vector<Flag> flags{
      flag("board", "COLUMNSxROWS", arguments->options.board,
           "The chessboard's inner corners, or the circles"),
      flag("square", "SIZE", arguments->options.square,
           "A square's side, or the distance between rows of circles, in the unit that lengths are "
           "to have"),
      flag("pattern", "chessboard|circles", arguments->options.pattern, "What the board shows"),
      flag("lens-model", "pinhole|fisheye", arguments->options.lens_model,
           "The kind of lens to fit"),
      flag("points", "FILE", arguments->points,
           "Fit the plane to a table of u,v in pixels and x,y in the robot's coordinates, and to "
           "no board"),
      flag("lens", "FILE", arguments->lens,
           "Take the lens from a file of OpenCV, ROS or Kalibr, and fit only the plane"),
      flag("output", "FILE", arguments->outputs.output, "Write the calibration here, as YAML"),
      flag("overlay", "FILE", arguments->outputs.overlay,
           "Draw the corners, their residuals and the plane's axes, as PNG or SVG")};
  return {
      .name = "calibrate",
      .summary =
          "Fit a camera's lens and its work plane to pictures of a board, or to touched points",
      .usage = "PICTURE... --board COLUMNSxROWS --square SIZE --output FILE",
      .operands = {{"PICTURE...",
                    "The board lies on the work plane in the first, and is tilted in the others",
                    &arguments->pictures, false}},
      .groups = {{"Flags", std::move(flags)}},
      .examples = {{"Lens and plane, in millimetres",
                    "boards/*.png --board 9x6 --square 20 --output camera.yaml"},
                   {"The plane alone",
                    "table.png --lens lens.yaml --board 9x6 --square 20 --output camera.yaml"},
                   {"The robot's own coordinates",
                    "--points touched.csv --lens lens.yaml --output robot.yaml"}},
      .run = [arguments, &common] { return run_calibrate(*arguments, common); }};
}

}  // namespace contourmatch::tools
