// What every function that takes a picture does first, and last.
#pragma once

#include <new>
#include <opencv2/core.hpp>

#include "contourmatch/extract.hpp"

namespace contourmatch::detail {

/// Checks both arguments, and gives the part of `roi` that lies in the picture.
cv::Rect validated_window(const cv::Mat& picture, const ExtractOptions& options);

/// Checks the box and the hint, and gives them in the pixels of a window of the picture.
ExtractOptions with_priors_in(cv::Rect window, cv::Size picture, ExtractOptions options);

/// Checks a `pixel_size` that is called `name`.
void validate_pixel_size(Point size, const std::string& name);

/// Runs `work`, and turns OpenCV's exceptions into ours.
template <typename Work>
auto with_opencv(Work work) try {
  return work();
} catch (const cv::Exception& error) {
  if (error.code == cv::Error::StsNoMem) {
    throw std::bad_alloc();
  }
  throw InputError("OpenCV cannot process the picture: " + error.err);
}

}  // namespace contourmatch::detail
