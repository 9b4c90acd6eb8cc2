#pragma once

#include "contourmatch/extract.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {

/// Throws InputError unless the numbers make a camera.
void validate(const Calibration& calibration);

/// The options' calibration, with a `pixel_size` that scales its undistorted pixels made part of
/// it.
std::optional<Calibration> camera_of(const ExtractOptions& options);

inline bool has_lens(const Calibration& calibration) {
  return calibration.camera_matrix != cv::Matx33d::eye();
}
bool has_mirrored_plane(const Calibration& calibration);

/// The same camera, with its plane moved toward it by `height`. Throws OptionError.
Calibration raised(Calibration calibration, double height);

/// A warning if the shape, on the plane, reaches well beyond the calibration's fitted region.
std::optional<Warning> doubt_about_reach(const Calibration& calibration, const Shape& shape);

/// From a ray to its pixel, and back by Newton's method.
Point distort(const Calibration& lens, Point ray);
std::optional<Point> undistort(const Calibration& lens, Point pixel);

/// Calibration::to_plane, without the error.
std::optional<Point> try_to_plane(const Calibration& calibration, Point pixel);

/// The affine map that `to_picture` is near a point of the plane, good within `step` of it.
Pose tangent_map(const Calibration& calibration, Point on_plane, double step);

/// The height of the middle pixel, on the plane.
double pixel_size_of(const Calibration& calibration, cv::Size picture);

/// Round what the `pixels` show of the plane, but no more than twice as far as they would unskewed.
Box plane_view(const Calibration& calibration, cv::Rect pixels);

}  // namespace contourmatch::detail
