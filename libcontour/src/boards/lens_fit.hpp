// A lens from views of a board (Zhang, 2000), with as many terms as the views bear out.
#pragma once

#include <span>

#include "boards/boards.hpp"

namespace contourmatch::detail {

/// Fewer views leave the principal point and the tangential terms to the noise.
inline constexpr std::size_t views_for_whole_lens = 3;

/// In pixels: a worse fit draws a warning.
inline constexpr double poor_calibration_rms = 1;

struct LensFit {
  Calibration lens;
  double rms = 0;  ///< In pixels. It is infinite if the model could not be fitted.
};

/// All the boards must have been found.
LensFit fit_lens(std::span<const SeenBoard> boards, cv::Size size, LensModel model);

/// The rigid pose of a plane on which `model` lies, as Calibration::plane has it.
cv::Matx33d fit_rigid_plane(const Calibration& lens, const Path& pixels, const Path& model);

}  // namespace contourmatch::detail
