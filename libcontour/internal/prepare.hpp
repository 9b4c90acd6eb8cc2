#pragma once

#include <functional>

#include "extractor.hpp"

namespace contourmatch::detail {

/// As `prepare`, for a caller that has the picture's silhouette already, or will want it too.
Picture prepare_with(const cv::Mat& picture, const ExtractOptions& options,
                     std::function<JudgedExtraction()> silhouette);

}  // namespace contourmatch::detail
