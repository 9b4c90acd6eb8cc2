// A picture and its options, with `sheet`, `lens` and `height` turned into a calibration.
#pragma once

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

struct Staged {
  cv::Mat picture;         ///< With a sheet, the desk is painted out.
  ExtractOptions options;  ///< They have none of those three.
  Warnings doubts;         ///< On the sheet and its lens.
};

/// `focal_length`, in pixels, stands in for a `lens` that `height` needs.
Staged staged(const cv::Mat& picture, ExtractOptions options,
              std::optional<double> focal_length = {});

}  // namespace contourmatch::detail
