// Edges that only colour shows.
#pragma once

#include <opencv2/core/mat.hpp>

#include "support/picture_data.hpp"

namespace contourmatch::detail {

/// See Picture::Data::colour_axis. `picture` is BGR or BGRA.
std::optional<ColourAxis> best_colour_axis(const cv::Mat& picture);

/// The plane along an axis whose weights' sizes sum to 1.
cv::Mat1b project_colours(const cv::Mat& picture, const ColourAxis& axis);

}  // namespace contourmatch::detail
