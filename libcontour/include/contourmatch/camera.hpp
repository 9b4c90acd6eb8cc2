// From a camera's pixels to a work plane, through a lens that distorts.
#pragma once

#include <filesystem>
#include <functional>
#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contourmatch/shape.hpp"
#include "contourmatch/warning.hpp"

namespace contourmatch {

/// A lens in OpenCV's terms, and perhaps the plane that it looks at.
struct Calibration {
  cv::Matx33d camera_matrix = cv::Matx33d::eye();
  /// k1, k2, p1, p2, k3 to k6 and s1 to s4; or k1 to k4 of a fisheye. Those that are missing are 0.
  std::vector<double> distortion;
  bool is_fisheye = false;
  cv::Size picture_size;  ///< Empty if it is not known.
  /// The homography from the plane to the rays (x/z, y/z, 1). Without it, "the plane" is that of
  /// the undistorted pixels.
  std::optional<cv::Matx33d> plane;
  std::vector<std::string> warnings;  ///< From reading its file.
  Warnings doubts;                    ///< The same, with their codes.

  Point to_picture(Point on_plane) const;
  /// The inverse, within 1e-6 pixels. Where there is none, as above the horizon, it is an
  /// InputError.
  Point to_plane(Point pixel) const;
};

/// Reads our own files, OpenCV's YAML, XML and JSON, ROS's camera_info, and Kalibr's.
Calibration read_calibration(const std::filesystem::path& path);

/// Writes YAML that OpenCV can read too, whole or not at all.
void write_calibration(const std::filesystem::path& path, const Calibration& calibration);

/// The same two, for the text of such a file.
Calibration parse_calibration(std::string_view text);
std::string format_calibration(const Calibration& calibration);

struct CalibrateOptions {
  cv::Size board;                   ///< A chessboard's inner corners: columns and rows.
  double square = 0;                ///< A square's side, which sets the unit of every length.
  std::optional<Calibration> lens;  ///< Take the lens from here, and fit only the plane.
};

struct BoardView {
  Path corners;  ///< Row by row, in pixels. Empty if no board was found.
  Path fitted;   ///< Where the calibration puts them.
};

struct CalibrationFit {
  Calibration calibration;
  double rms = 0;                ///< Of the reprojection, in pixels.
  double pixel_size = 0;         ///< On the plane, in the middle of the picture.
  std::vector<BoardView> views;  ///< One for each picture.
  std::vector<std::string> warnings;
  Warnings doubts;  ///< The same, with their codes.
};

/// Zhang's method (2000), on `count` pictures that `picture` gives one by one. The board in the
/// first is the work plane, with x along its rows, unmirrored as the camera sees it.
CalibrationFit calibrate(std::size_t count, const std::function<cv::Mat(std::size_t)>& picture,
                         const CalibrateOptions& options);

}  // namespace contourmatch
