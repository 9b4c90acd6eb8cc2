// The threshold's parts on an overview of the photograph, where they can be compared with priors.
#pragma once

#include <opencv2/core.hpp>
#include <span>
#include <vector>

#include "image/viewport.hpp"
#include "trace/outline.hpp"

namespace contourmatch::detail {

/// All that a part's outer ring encloses.
struct Patch {
  Patch(const TracedPart& part, const Viewport& overview);

  int area() const { return cv::countNonZero(mask); }
  int shared_area(const cv::Mat1b& other) const { return cv::countNonZero(mask & other(box)); }

  cv::Rect box;
  cv::Mat1b mask;  ///< Of the box's size.
};

/// Proposed objects and thresholded parts that touch one another, and so may be one thing.
struct Group {
  int label = 0;
  int area = 0;
  std::vector<std::size_t> parts;
  bool is_settled = false;  ///< Its parts are clean, and account for it.
};

struct Grouping {
  cv::Mat1i labels;
  std::vector<Group> groups;  ///< The largest first.
};

Grouping group(const cv::Mat1b& objects, std::span<const TracedPart> parts,
               const Viewport& overview);

}  // namespace contourmatch::detail
