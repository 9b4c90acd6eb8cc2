#pragma once

#include <opencv2/core.hpp>

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

/// The pixels to extract from. A label is a palette's index. So is a mask's zero, unless the
/// palette has black for it, in whatever place. Any other mask is its stored values.
inline cv::Mat pixels_for(const Contents& contents, const ExtractOptions& options) {
  const cv::Mat& picture = contents.picture;
  const cv::Mat& indices = contents.indices;
  if (!options.mask && !options.label) {
    return picture;
  }
  if (indices.empty()) {
    return contents.stored.empty() ? picture : contents.stored;
  }
  const double most = 255;
  cv::Mat black;
  cv::inRange(picture, cv::Scalar::all(0),
              picture.channels() == 2 ? cv::Scalar(0, most) : cv::Scalar(0, 0, 0, most), black);
  return options.label || cv::countNonZero(black) == 0 ? indices : picture;
}

}  // namespace contourmatch::detail
