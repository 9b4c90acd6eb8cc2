#include "report.hpp"

namespace contourmatch::jobs {

CalibrateReport calibrate(std::size_t count, const std::function<Input(std::size_t)>& picture,
                          const CalibrateOptions& options) {
  std::optional<Input> first;
  std::vector<std::string> names(count);
  std::vector<std::string> files;
  Warnings of_pictures;
  std::string culprit;  // The picture that an error from the fit would be about.
  const auto pixels_of = [&](std::size_t index) {
    culprit.clear();
    const Input input = picture(index);
    const detail::Operand& operand = detail::operand_of(input);
    culprit = names[index] = operand.name_or("picture " + std::to_string(index));
    std::ranges::copy(detail::files_of({input}), std::back_inserter(files));
    if (!operand.has_pixels()) {
      throw InputError("is no picture");
    }
    if (operand.is_turned) {
      of_pictures.push_back(operand.own(detail::turned_picture()));
    }
    first = index == 0 ? input : first;
    return operand.picture;
  };
  CalibrationFit fit =
      detail::named(culprit, [&] { return contourmatch::calibrate(count, pixels_of, options); });

  std::vector<std::string> used;
  for (std::size_t i = 0; i < fit.views.size(); ++i) {
    if (fit.views[i].corners.empty()) {
      of_pictures.push_back(
          Warning("no-board", "no board was found, so it was left out").about(names[i]));
    } else {
      used.push_back(names[i]);
    }
  }
  return {detail::report_of(detail::CalibrateOutcome{first, fit, used}, std::move(files),
                            {of_pictures, fit.doubts}),
          fit};
}

CalibrateReport calibrate(const std::vector<TouchedPoint>& points,
                          const std::optional<Calibration>& lens,
                          const std::optional<Input>& picture) {
  if (picture && picture->pixels().empty()) {
    throw InputError(detail::operand_of(*picture).name_or("the input") + ": is no picture");
  }
  const CalibrationFit fit =
      contourmatch::calibrate(points, lens, picture ? picture->pixels().size() : cv::Size());
  return {detail::report_of(detail::CalibrateOutcome{picture, fit},
                            picture ? detail::files_of({*picture}) : std::vector<std::string>(),
                            {fit.doubts}),
          fit};
}

}  // namespace contourmatch::jobs
