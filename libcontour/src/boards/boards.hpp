// A calibration board in a picture.
#pragma once

#include "contourmatch/camera.hpp"

namespace contourmatch::detail {

using Corners = std::vector<cv::Point2f>;

struct SeenBoard {
  Corners corners;                 ///< Row by row, in pixels. Empty if no board was found.
  std::vector<cv::Point3f> model;  ///< Where each lies on the board, in squares.
  std::vector<Path> circles;       ///< The outline of each, if they are circles.
};

/// The board is unmirrored as the camera sees it, and its rows run to the right if its pattern
/// allows that.
SeenBoard find_board(const cv::Mat& picture, cv::Size board, Pattern pattern);

/// Perspective and distortion move a circle's centroid off the image of its centre. This puts each
/// corner where the centroid on the board's plane is seen (Heikkila, 2000).
void recentre_circles(SeenBoard& board, const Calibration& view);

}  // namespace contourmatch::detail
