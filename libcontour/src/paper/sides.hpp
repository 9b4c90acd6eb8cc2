// The four sides of a light sheet in a photograph. Lines come from a Hough transform of oriented
// edges (Duda and Hart, 1972), so a side may be partly hidden, and a corner wholly.
#pragma once

#include <array>

#include "contourmatch/camera.hpp"

namespace contourmatch::detail {

/// In the undistorted pixels of a lens that has no plane.
struct PaperSides {
  std::array<Point, 4> corners;  ///< Where the sides' lines meet, clockwise on a screen.
  /// By how much the middle of each side, from its corner to the next, bulges outward.
  std::array<double, 4> bows{};

  /// The outline in the picture's own pixels, moved inward by `inset`.
  Path outline(const Calibration& lens, double inset) const;
};

/// `whiteness` is a plane in which the paper is lighter than what it lies on.
std::optional<PaperSides> find_paper(const cv::Mat1b& whiteness, const Calibration& lens);

}  // namespace contourmatch::detail
