// Two segmentations, compared by their pixels.
#pragma once

#include <map>

#include "contourmatch/extract.hpp"

namespace contourmatch::detail {

/// The box of each label but zero, in one pass. It is in the pixels of the whole mask.
std::map<int, cv::Rect> label_boxes(const cv::Mat& mask, const std::optional<cv::Rect>& roi);

struct PixelOverlap {
  double dice = 1;
  double iou = 1;
};

/// Of two masks of one size, each with the foreground that its options give.
PixelOverlap pixel_overlap(const cv::Mat& a, const ExtractOptions& of_a, const cv::Mat& b,
                           const ExtractOptions& of_b);

}  // namespace contourmatch::detail
