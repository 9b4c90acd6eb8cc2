#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <string_view>

namespace contourmatch::detail {

/// The orientation of a picture whose last row is stored first.
inline constexpr int bottom_up = 4;

/// The orientation in a block of EXIF data, with or without its "Exif" prefix. As in a viewer, a
/// block that is damaged or silent means 1, upright.
int exif_orientation(std::string_view exif);

/// In pixels of the picture as it is stored, if the data give it.
std::optional<double> exif_focal_length(std::string_view exif, cv::Size picture);

/// The picture as a viewer shows it, for an EXIF or TIFF orientation from 1 to 8. May reuse the
/// pixels of `stored`.
cv::Mat turn_upright(cv::Mat stored, int orientation);

}  // namespace contourmatch::detail
