// The priors that users give: `box`, `hint` and `network`.
#pragma once

#include <vector>

#include "contourmatch/extract.hpp"
#include "segment/priors/prior.hpp"

namespace contourmatch::detail {

/// What they say together, on an overview of the photograph.
class Guides {
 public:
  /// The options' box and hint are in the photograph's own pixels. The network runs here, once.
  Guides(const cv::Mat& photograph, const Viewport& overview, const ExtractOptions& options);

  /// The pixels that they take for parts: the hint's or the network's within the box, or the box.
  /// None is set if the network, given alone, sees no object.
  const cv::Mat1b& mask() const { return mask_; }
  bool is_only_a_box() const { return !has_hint_ && saliency_.empty(); }

  bool is_only_a_network() const { return !has_hint_ && !box_; }

  /// Those for the part that `part`, a piece of `mask`, stands for.
  std::vector<Prior> priors(const cv::Mat1b& part, double strength) const;

 private:
  Viewport overview_;
  std::optional<cv::Rect> box_;
  bool has_hint_ = false;
  cv::Mat1f saliency_;
  Viewport saliency_viewport_;
  cv::Mat1b mask_;
};

inline bool has_guides(const ExtractOptions& options) {
  return options.box || !options.hint.empty() || options.network;
}

}  // namespace contourmatch::detail
