// The steps of `extract` that a Picture takes too.
#pragma once

#include <new>
#include <opencv2/core.hpp>

#include "contourmatch/extract.hpp"
#include "segment/segmentation.hpp"

namespace contourmatch::detail {

/// Checks both arguments, and gives the part of `roi` that lies in the picture.
cv::Rect validated_window(const cv::Mat& picture, const ExtractOptions& options);

struct JudgedExtraction : Extraction {
  bool is_clear = false;  ///< See Silhouette.
};

JudgedExtraction extract_by(Segmenter segmenter, const cv::Mat& picture,
                            const ExtractOptions& options);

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
