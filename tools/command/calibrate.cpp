#include <fmt/format.h>

#include <memory>

#include "cli/flags.hpp"
#include "command/commands.hpp"
#include "input/paths.hpp"
#include "overlay/overlays.hpp"
#include "report/console.hpp"

namespace contourmatch::tools {
namespace {

struct CalibrateArguments {
  std::vector<std::string> pictures;
  CalibrateOptions options;
  std::string lens;
  Outputs outputs;
  Reader reader;
};

/// `first` is left holding the first picture.
CalibrationFit fit_pictures(CalibrateArguments& arguments, Input& first) {
  const std::vector<std::string>& paths = arguments.pictures;
  ProgressLine progress;
  std::string culprit;  // The picture that an error from the library would be about.
  const auto read = [&](std::size_t i) {
    progress.show(static_cast<double>(i) / static_cast<double>(paths.size()),
                  fmt::format("board {} of {}", i + 1, paths.size()));
    culprit.clear();
    const Input input = arguments.reader.read(paths[i], Side::first, {.shape = false});
    culprit = input.name() + ": ";
    if (!input.is_picture) {
      throw InputError("is no picture");
    }
    first = i == 0 ? input : first;
    return input.picture;
  };
  try {
    return calibrate(paths.size(), read, arguments.options);
  } catch (const InputError& error) {
    throw InputError(culprit + error.what());
  }
}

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
  Input first;
  const CalibrationFit fit = fit_pictures(arguments, first);
  Warnings warnings;
  std::vector<std::string> used;
  for (std::size_t i = 0; i < fit.views.size(); ++i) {
    if (fit.views[i].corners.empty()) {
      warnings.raise(arguments.pictures[i] + ": no board was found, so it was left out");
    } else {
      used.push_back(arguments.pictures[i]);
    }
  }
  for (const std::string& warning : fit.warnings) {
    warnings.raise(warning);
  }
  write_calibration(outputs.output, fit.calibration);
  if (!outputs.overlay.empty()) {
    write_drawing(outputs.overlay, draw_calibration(first, fit));
  }
  print(common.json
            ? Json::object()
                  .add("rms", fit.rms)
                  .add("pixel_size", fit.pixel_size)
                  .add("pictures", used)
                  .add("warnings", warnings.json())
                  .line()
            : row("boards",
                  fmt::format("{} of {}", used.size(), counted(fit.views.size(), "picture"))) +
                  row("fit", fmt::format("{:.3g} px rms", fit.rms)) +
                  row("pixel", fmt::format("{:.5g} on the plane, in the middle", fit.pixel_size)));
  return Status::result;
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
