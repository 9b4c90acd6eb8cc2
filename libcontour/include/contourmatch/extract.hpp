// From pixels, or from OpenCV's contours, to a Shape. Pixel centres lie at whole numbers, x right,
// y down, and an outline runs along the edge between pixels: a block of 20 by 20 is 20 wide.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <string>
#include <vector>

#include "contourmatch/camera.hpp"
#include "contourmatch/homography.hpp"
#include "contourmatch/network.hpp"
#include "contourmatch/picture.hpp"
#include "contourmatch/shape.hpp"
#include "contourmatch/warning.hpp"

namespace contourmatch {

/// What tells the part from the background.
enum class Foreground { automatic, dark, light, alpha };

struct ExtractOptions {
  Foreground foreground = Foreground::automatic;
  /// The level of the edge, in the picture's own values. By default it follows the local levels.
  std::optional<double> threshold;
  /// Look only here. Coordinates stay those of the whole picture.
  std::optional<cv::Rect> roi;
  /// Parts and holes under this area are specks: 16 square pixels by default. In the square of the
  /// unit of `pixel_size`.
  std::optional<double> min_area;
  bool all_parts = false;  ///< Keep every part, not only the largest. Scenes need this.
  bool no_holes = false;
  Point pixel_size{1, 1};  ///< Scales the coordinates, and so sets the unit of every length.
  bool hull = false;       ///< Give the convex hull of what is kept.
  double simplify = 0;     ///< Drop vertices while the outline moves by no more than this.
  /// The picture is a segmentation: all that is not zero, or is over `threshold`, is kept, and
  /// nothing is guessed.
  bool mask = false;
  std::optional<int> label;  ///< The same for the pixels of this value.
  /// Maps what is found in the pixels to a work plane, in place of `pixel_size`.
  std::optional<Calibration> calibration;
  /// The part lies within this box, and nearly fills it. It is in pixels of the whole picture.
  /// Like `hint` and `network`, it only says where the part is: the outline is still measured.
  std::optional<cv::Rect> box;
  cv::Mat hint;                    ///< A rough mask of the part, of the picture's size.
  std::optional<Network> network;  ///< A salient-object network, from `read_network`.
  /// The part lies on a light sheet of this size, which gives the plane, in place of `calibration`.
  /// What lies beside the sheet is left out.
  std::optional<PaperSize> sheet;
  std::optional<Calibration> lens;  ///< For `sheet`. Any plane that it has is passed over.
  /// How far the edges lie above the plane of `calibration` or `sheet`, in its unit. It needs a
  /// known lens.
  double height = 0;
};

struct Extraction {
  Shape shape;  ///< The largest part first. Empty for a blank picture.
  Foreground foreground = Foreground::automatic;  ///< What was taken.
  std::vector<std::string> warnings;              ///< Doubts, such as a part that may be cut off.
  Warnings doubts;                                ///< The same, with their codes.
};

/// The sub-pixel outline. `picture` is grey, grey and alpha, BGR or BGRA, of any depth and stride.
/// Its rings are simple and neither cross nor touch, unless `simplify` moves them.
Extraction extract(const cv::Mat& picture, const ExtractOptions& options = {});

/// The region of all that lies within `distance` of the shape, with round joins; or for a negative
/// one, what is left of its polygons when they shrink by that. Arcs are within 0.12% of `distance`.
Shape offset(const Shape& shape, double distance);

/// The values of a mask, but zero, in rising order.
std::vector<int> labels_of(const cv::Mat& mask);

/// What would make a distance from `shape` too low, if the picture that `extract` took it from is a
/// segmentation: parts that were dropped, and labels that were merged.
std::vector<std::string> mask_warnings(const cv::Mat& picture, const ExtractOptions& options,
                                       const Shape& shape);

/// The same pixels and options, to teach a Model from or to `find` one in; neither needs a
/// silhouette. The pixels are not copied, and must stay as they are while the result is in use.
Picture prepare(const cv::Mat& picture, const ExtractOptions& options = {});

/// The shape of what cv::findContours gave, moved from the pixels' centres out to their edges.
/// Without the hierarchy, holes are told from parts by the direction that OpenCV gave them.
/// The contours of one mask give rings that are simple and neither cross nor touch.
Shape from_contours(const std::vector<std::vector<cv::Point>>& contours,
                    const std::vector<cv::Vec4i>& hierarchy = {});

/// The matrix for cv::warpAffine, of a pose between shapes extracted with these pixel sizes.
cv::Matx23d pixel_matrix(const Pose& pose, Point moving_pixel_size = {1, 1},
                         Point fixed_pixel_size = {1, 1});

/// The same for cv::warpPerspective.
Homography pixel_homography(const Homography& homography, Point moving_pixel_size = {1, 1},
                            Point fixed_pixel_size = {1, 1});

}  // namespace contourmatch
