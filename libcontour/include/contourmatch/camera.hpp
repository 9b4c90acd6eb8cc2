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
  cv::Matx33d camera_matrix = cv::Matx33d::eye();  ///< The identity if no lens is known.
  /// k1, k2, p1, p2, k3 to k6 and s1 to s4; or k1 to k4 of a fisheye. Those that are missing are 0.
  std::vector<double> distortion;
  bool is_fisheye = false;
  cv::Size picture_size;  ///< Empty if it is not known.
  /// The homography from the plane to the rays (x/z, y/z, 1). Without it, "the plane" is that of
  /// the undistorted pixels. Its determinant is negative if the camera sees the plane mirrored.
  std::optional<cv::Matx33d> plane;
  std::vector<std::string> warnings;  ///< From reading its file.
  Warnings doubts;                    ///< The same, with their codes.
  /// The convex hull of the pixels that it was fitted on. Empty if that is not known.
  Path fitted_region;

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

/// A sheet of paper, in millimetres. It may lie either way round.
struct PaperSize {
  double width = 0;
  double height = 0;
};

/// From "a4", "a3", "letter" or "WIDTHxHEIGHT". Throws OptionError.
PaperSize paper_size(std::string_view name);

enum class Pattern {
  chessboard,
  circles,  ///< A square grid of them, or OpenCV's asymmetric one.
};

enum class LensModel {
  pinhole,  ///< Brown's, with two or three radial and two tangential terms.
  fisheye,  ///< Kannala and Brandt's, with two or four terms.
};

struct CalibrateOptions {
  cv::Size board;  ///< A chessboard's inner corners, or the circles: columns and rows.
  /// A square's side, or the distance between two rows of circles. It sets the unit of every
  /// length.
  double square = 0;
  std::optional<Calibration> lens;  ///< Take the lens from here, and fit only the plane.
  Pattern pattern = Pattern::chessboard;
  LensModel lens_model = LensModel::pinhole;
};

/// A point that a camera sees, and that a robot has touched.
struct TouchedPoint {
  Point pixel;
  Point on_plane;
};

/// From a table with the columns u, v, x and y: in that order, or as its header names them.
std::vector<TouchedPoint> read_touched_points(const std::filesystem::path& path);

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
  /// Of touched points, on the plane: how far each is from where the calibration puts it, and the
  /// rms of the same for fits that left the point out. That needs five points.
  std::vector<double> residuals;
  std::optional<double> leave_one_out;
  std::vector<std::size_t> outliers;  ///< The places of those that were not used.
};

/// Zhang's method (2000), on `count` pictures that `picture` gives one by one. The board in the
/// first is the work plane, with x along its rows, unmirrored as the camera sees it.
CalibrationFit calibrate(std::size_t count, const std::function<cv::Mat(std::size_t)>& picture,
                         const CalibrateOptions& options);

/// The plane of four or more points, in the robot's own coordinates, be they mirrored or not.
/// `picture_size` is needed only if no lens gives it.
CalibrationFit calibrate(const std::vector<TouchedPoint>& points,
                         const std::optional<Calibration>& lens = {}, cv::Size picture_size = {});

}  // namespace contourmatch
