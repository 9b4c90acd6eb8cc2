// The pixels of one plane that lie beyond a threshold, which follows the background. On a clean
// picture they are the answer.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "image/plane.hpp"
#include "trace/outline.hpp"

namespace contourmatch::detail {

struct Thresholding {
  std::vector<TracedPart> parts;  ///< The largest first, all on one plane.
  std::string filter;             ///< What was done to a plane too noisy to trace, for a warning.
  bool is_textured = false;       ///< There is no part, but the background's texture may hide one.
  RingCount rings;
};

/// `min_area` is in pixels here. With `no_holes`, what lies in a hole goes with the hole.
Thresholding threshold_plane(const Plane& plane, double min_area, bool no_holes);

/// The same for a mask, whose holes it may fill.
std::vector<Region> trace_mask(cv::Mat1b& mask, double min_area, bool no_holes,
                               RingCount* count = nullptr);

/// Whether the part can be traced as it is: it lies on edges, or fills the picture, or is dust
/// beside the largest.
bool is_clean(const TracedPart& part, const TracedPart& largest);

bool touches_border(const TracedPart& part, cv::Size picture);

/// Whether the largest part runs out of the picture while another of some size lies free. It may
/// then be a table's edge, or a box that stood by.
bool may_be_surroundings(std::span<const TracedPart> parts);

}  // namespace contourmatch::detail
