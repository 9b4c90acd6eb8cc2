#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <opencv2/core/mat.hpp>

#include "trace/boundary.hpp"

namespace contourmatch::detail {

/// The row or column of pixels through a crack, read outward: [0] is the part's last pixel and [1]
/// the background's first. Beyond the picture's border the last pixel repeats.
class EdgeProfile {
 public:
  EdgeProfile(const cv::Mat1b& grey, const Crack& crack) : origin_(&grey(crack.pixel)) {
    const bool along_x = crack.faces_x();
    const int behind = along_x ? crack.pixel.x : crack.pixel.y;
    const int ahead = (along_x ? grey.cols : grey.rows) - 1 - behind;
    const std::ptrdiff_t stride = along_x ? 1 : static_cast<std::ptrdiff_t>(grey.step[0]);
    const bool is_forward = crack.side < 2;
    stride_ = is_forward ? stride : -stride;
    first_ = is_forward ? -behind : -ahead;
    last_ = is_forward ? ahead : behind;
  }

  int operator[](int steps) const { return origin_[std::clamp(steps, first_, last_) * stride_]; }
  /// The pixel that is `depth` deep in the part or in the background; 1 is beside the crack.
  int inside(int depth) const { return (*this)[1 - depth]; }
  int outside(int depth) const { return (*this)[depth]; }
  /// How many pixels the picture has beyond the crack.
  int room() const { return last_; }
  /// Whether the crack is the picture's own border, and so no edge at all.
  bool is_on_border() const { return last_ == 0; }

 private:
  const std::uint8_t* origin_;
  std::ptrdiff_t stride_;
  int first_;
  int last_;
};

}  // namespace contourmatch::detail
