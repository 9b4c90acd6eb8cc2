// Generated machine parts, and pictures of them whose true outlines and poses are known.
// Everything random follows from the cv::RNG that is passed in.
#pragma once

#include <opencv2/core.hpp>
#include <string>
#include <vector>

#include "contourmatch/camera.hpp"
#include "contourmatch/homography.hpp"

namespace contourmatch::synthetic {

// Each part is one polygon, outer ring first, that just fits the circle of `radius` round the
// origin.

/// An L-shaped plate with two round holes and a slot. It has no symmetry.
Shape bracket(double radius);

/// A gear that only the keyway in its bore orients.
Shape gear(double radius, int teeth = 18);

/// A disc with a bore and a circle of bolt holes, one of which is out of its place.
Shape flange(double radius, int bolts = 6);

/// A bar along x with round ends, which holds its position along its length only weakly.
Shape rod(double radius);

/// A smooth random outline without holes, as a rule not convex.
Shape blob(double radius, cv::RNG& random);

Path circle(Point centre, double radius, int vertices = 96);

/// A pose at any angle that puts the origin at least `margin` from the border of a picture.
Pose random_pose(cv::Size size, double margin, cv::RNG& random);

/// The plane about the origin, turned at random, tilted by `degrees` about any axis, and seen from
/// `distance`, so that the origin lands on `place`. An infinite distance gives an affine map.
Homography random_view(double degrees, double distance, Point place, cv::RNG& random);

/// The exact share of each pixel that a polygon covers; where several do, the largest share.
/// Pixel centres lie at whole numbers.
cv::Mat1f coverage(const Shape& shape, cv::Size size);

enum class Look {
  clean,   ///< White on black, each pixel as light as the part covers it.
  mask,    ///< White on black, with two levels only.
  camera,  ///< Level 50 on 190, blurred by 1 pixel, lit unevenly by up to 20%, with noise of 4.
};

cv::Mat1b render(const Shape& shape, cv::Size size, Look look, cv::RNG& random);

/// What misleads a threshold in an everyday photograph. The part casts a shadow in each case.
enum class Trouble {
  equal_brightness,  ///< Half of the part is as bright as a green belt.
  table_edge,        ///< A dark strip along the top outweighs the part.
  wood_grain,
  carpet,
  glare,        ///< A lamp's reflection beside the part is brighter than the part.
  shiny_metal,  ///< Streaks of light and dark cross the part.
  white_paper,  ///< A dark, stained part on unevenly lit paper.
};

cv::Mat3b render(const Shape& shape, cv::Size size, Trouble trouble, cv::RNG& random);

/// A lens of 800 by 600 pixels with strong barrel distortion, 420 above a plane. That is tilted
/// about x and y by `tilt` degrees, and has the middle of `chessboard(20)` at `offset` from the
/// axis.
Calibration wide_camera(Point tilt, Point offset);

/// The same with no distortion, and the plane's origin on the axis.
Calibration phone_camera(Point tilt, double turn_degrees);

/// The light parts of a board of 9 by 6 inner corners, the first of them at the origin.
Shape chessboard(double square);

/// A4 paper about the plane's origin, on a wooden desk, with a dark blue part on or over it.
cv::Mat3b render_desk(const Calibration& camera, const Shape& part, cv::RNG& random);

/// Polygons on the camera's plane, in its pixels.
Shape seen_by(const Calibration& camera, Shape shape);

/// A word whose middle `pose` takes from the origin to its place.
struct Label {
  std::string text;
  Pose pose;
};

/// A circuit board with silkscreen, 30 pixels tall. Its tracks and blotches are as light as the
/// print is in the shade, so no threshold gives silhouettes.
cv::Mat1b render_board(const std::vector<Label>& labels, cv::Size size, int tracks,
                       cv::RNG& random);

/// A painted wall: overlapping blobs of all tones.
cv::Mat1b render_mural(cv::Size size, cv::RNG& random);

/// A picture as a camera sees it through `view`: antialiased, a little blurred, with noise of 3.
cv::Mat1b photograph(const cv::Mat1b& picture, const Homography& view, cv::Size size,
                     cv::RNG& random);

/// The part, and over it a disc that hides `share` of its outline.
Shape partly_hidden(const Shape& part, double share, cv::RNG& random);

struct Heap {
  Shape shape;              ///< All the parts where they lie, for `render`.
  std::vector<Pose> poses;  ///< Of each part, in the order given.
};

/// Drops the parts into a picture, every second one onto the one before, so that no more than
/// `max_hidden` of any outline is covered. Throws InputError if they do not fit.
Heap heap(const std::vector<Shape>& parts, cv::Size size, cv::RNG& random,
          double max_hidden = 0.35);

}  // namespace contourmatch::synthetic
