// The file that `teach` writes: a PNG of the part, with the rest in a text chunk of JSON.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "contourmatch/extract.hpp"

namespace contourmatch::detail {

/// Its points are in the picture's pixels.
struct SavedModel {
  Shape outline;  ///< Empty if the part was not separated from its background.
  Point pick;
  Point pixel_size{1, 1};
  std::optional<Calibration> calibration;
};

/// `picture` with the outline's inside, and a rim round it, opaque; or without an outline, all of
/// `window`. What was transparent stays so.
cv::Mat cut_out(const cv::Mat& picture, cv::Rect window, const Shape& outline);

/// The window of such a cut-out that holds the part.
cv::Rect window_of_part(const cv::Mat& cut_out, bool has_outline);

std::string encode_saved_model(const cv::Mat& cut_out, const SavedModel& model);

/// From the bytes of a PNG file, whose picture has this size. Throws InputError if it is damaged.
SavedModel parse_saved_model(std::string_view png, cv::Size size);

}  // namespace contourmatch::detail
