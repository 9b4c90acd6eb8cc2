// Small operations on masks of 0 and 255.
#pragma once

#include <opencv2/core/mat.hpp>

namespace contourmatch::detail {

/// Grown by a square that reaches `radius` pixels to each side.
cv::Mat1b dilated(const cv::Mat1b& mask, int radius);

/// The mask with all that it encloses.
cv::Mat1b filled(const cv::Mat1b& mask);

/// The connected component that has most pixels in `within`; nothing if none has any.
cv::Mat1b main_component(const cv::Mat1b& mask, const cv::Mat1b& within);

/// Those that have a pixel in `within`.
cv::Mat1b components_meeting(const cv::Mat1b& mask, const cv::Mat1b& within);

inline cv::Mat1b largest_component(const cv::Mat1b& mask) {
  return main_component(mask, mask);
}

/// The pixels of the smallest connected component; infinite if there is none.
double least_area_in(const cv::Mat1b& mask);

/// Intersection over union.
double overlap(const cv::Mat1b& a, const cv::Mat1b& b);
double overlap(cv::Rect a, cv::Rect b);

}  // namespace contourmatch::detail
