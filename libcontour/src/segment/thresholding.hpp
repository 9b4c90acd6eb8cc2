// The first guess: the pixels of one plane that lie beyond a threshold, which follows the
// background.
#pragma once

#include <string>
#include <vector>

#include "image/plane.hpp"
#include "trace/boundary.hpp"
#include "trace/edge_plane.hpp"

namespace contourmatch::detail {

struct Thresholding {
  EdgePlane source;             ///< The plane, filtered if it was too noisy to trace.
  std::vector<Region> regions;  ///< The largest first.
  std::string filter;           ///< What was done to the plane, for a warning; as a rule nothing.
  bool is_textured = false;     ///< The background varies by more than its noise.
};

/// `min_area` is in pixels here. With `no_holes`, what lies in a hole goes with the hole.
Thresholding threshold_plane(const Plane& plane, double min_area, bool no_holes);

/// The same for a mask, whose holes it may fill.
std::vector<Region> trace_mask(cv::Mat1b& mask, double min_area, bool no_holes);

}  // namespace contourmatch::detail
