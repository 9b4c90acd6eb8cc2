// Pictures that are segmentations already.
#pragma once

#include "contourmatch/extract.hpp"

namespace contourmatch::detail {

/// 255 where the picture has the options' `label`, or is over their `threshold`, or else where it
/// is neither zero nor transparent.
cv::Mat1b foreground_of(const cv::Mat& picture, const ExtractOptions& options = {});

/// A warning if `foreground`, all that is not zero, is not what the picture's maker meant.
std::optional<Warning> doubt_about_values(const cv::Mat& picture, const cv::Mat1b& foreground);

/// Whether most pixels equal their neighbours, as none would under noise.
bool is_noiseless(const cv::Mat& picture);

/// Whether it consists of flat regions of several values or colours, on zero.
bool has_several_labels(const cv::Mat& picture);

}  // namespace contourmatch::detail
