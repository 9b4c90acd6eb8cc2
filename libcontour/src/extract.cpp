#include "contourmatch/extract.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "camera/projection.hpp"
#include "convex/stable_hull.hpp"
#include "extraction.hpp"
#include "image/mask.hpp"
#include "image/scanner_edge.hpp"
#include "segment/thresholding.hpp"
#include "shape/traversal.hpp"
#include "trace/simplify.hpp"
#include "trace/stairs.hpp"
#include "trace/subpixel.hpp"

namespace contourmatch {
namespace {

using detail::Segmentation;

constexpr double default_min_pixels = 16;

void validate_pixel_size(Point size, const std::string& name) {
  // The squares of all coordinates then neither overflow nor vanish.
  const auto is_valid = [](double side) { return side >= 1e-100 && side <= 1e100; };
  if (!is_valid(size.x) || !is_valid(size.y)) {
    throw OptionError("`" + name + "` must be positive, between 1e-100 and 1e100");
  }
}

void validate_camera(const Calibration& calibration, cv::Size size, Point pixel_size) {
  const auto text = [](cv::Size sides) {
    return std::to_string(sides.width) + " by " + std::to_string(sides.height);
  };
  detail::validate(calibration);
  if (!calibration.picture_size.empty() && calibration.picture_size != size) {
    throw InputError("the picture has " + text(size) + " pixels, and `calibration` is for " +
                     text(calibration.picture_size) +
                     "; give the whole frame, and crop it with `roi`");
  }
  if (calibration.plane && pixel_size != Point{1, 1}) {
    throw OptionError("`calibration` has a plane, which sets the unit; leave out `pixel_size`");
  }
}

void validate_picture(const cv::Mat& picture, const ExtractOptions& options) {
  if (picture.empty()) {
    throw InputError("the picture has no pixels");
  }
  if (picture.dims != 2 || picture.channels() > 4) {
    throw InputError(
        "a picture must have rows and columns of 1 to 4 channels: grey, grey and alpha, BGR or "
        "BGRA");
  }
  validate_pixel_size(options.pixel_size, "pixel_size");
  if (options.calibration) {
    validate_camera(*options.calibration, picture.size(), options.pixel_size);
  }
  if ((options.mask || options.label) &&
      (options.threshold || options.foreground != Foreground::automatic)) {
    throw OptionError(
        "with `mask` or `label` the foreground is given; leave out `threshold` and `foreground`");
  }
  if (options.threshold && !std::isfinite(*options.threshold)) {
    throw OptionError("`threshold` must be a finite number");
  }
  for (const auto& [name, value] : {std::pair("`min_area`", options.min_area.value_or(0)),
                                    std::pair("`simplify`", options.simplify)}) {
    if (!std::isfinite(value) || value < 0) {
      throw OptionError(std::string(name) + " must be a finite number, zero or more");
    }
  }
}

/// The part of `roi` that lies in the picture.
cv::Rect window_of(cv::Size size, const std::optional<cv::Rect>& roi) {
  const cv::Rect whole({}, size);
  const cv::Rect2d window = cv::Rect2d(roi.value_or(whole)) & cv::Rect2d(whole);
  if (window.empty()) {
    throw OptionError(
        "`roi` has no pixel of the picture in it: give x, y, width and height within its " +
        std::to_string(size.width) + " by " + std::to_string(size.height) + " pixels");
  }
  return window;
}

/// Crops `plane` and `window` alike.
void drop_scanner_edge(detail::Plane& plane, cv::Rect& window, std::vector<std::string>& warnings) {
  if (plane.polarity == Foreground::light) {
    return;
  }
  const cv::Rect inside = detail::inside_scanner_edge(plane.grey);
  const bool is_all_round =
      inside.x > 0 && inside.y > 0 && inside.br().x < window.width && inside.br().y < window.height;
  if (is_all_round && plane.polarity == Foreground::automatic) {
    warnings.emplace_back(
        "a thin dark frame was taken for a scanner's edge; if it is the background round a light "
        "part, "
        "set `foreground` to light");
  }
  plane.grey = plane.grey(inside);
  window = inside + window.tl();
}

Shape outline_of(const Segmentation& found, std::optional<double> threshold) {
  Shape shape;
  for (const detail::Part& part : found.parts) {
    Polygon& polygon = shape.polygons.emplace_back();
    for (const auto& [boundary, source] : part) {
      Path ring = threshold ? detail::locate_level(source->grey, boundary, *threshold)
                            : detail::locate_edge(source->grey, boundary, source->intensities);
      for (Point& vertex : ring) {
        vertex += Point{1.0 * source->corner.x, 1.0 * source->corner.y};
      }
      polygon.rings.push_back(std::move(ring));
    }
  }
  return shape;
}

Shape outline_of_mask(cv::Mat1b mask, double min_pixels, bool no_holes) {
  Shape shape;
  for (const detail::Region& region : detail::trace_mask(mask, min_pixels, no_holes)) {
    Polygon& polygon = shape.polygons.emplace_back();
    for (const detail::Boundary& boundary : region) {
      polygon.rings.push_back(detail::ring_of_stairs(boundary, mask.size()));
    }
  }
  return shape;
}

std::size_t ring_count(const Shape& shape) {
  std::size_t count = 0;
  for (const Polygon& polygon : shape.polygons) {
    count += polygon.rings.size();
  }
  return count;
}

/// From the pixels of the window at `corner` to what the options ask for.
Shape finish(Shape shape, cv::Point corner, const ExtractOptions& options) {
  const std::optional<Calibration> camera = detail::camera_of(options);
  const Point size = options.pixel_size;
  detail::for_each_vertex(shape, [&](Point& vertex) {
    vertex = camera ? camera->to_plane(vertex + Point{1.0 * corner.x, 1.0 * corner.y})
                    : Point{size.x * vertex.x + size.x * corner.x,
                            size.y * vertex.y + size.y * corner.y};
  });
  if (options.hull) {
    shape = detail::hull_of(shape);
  }
  if (options.simplify > 0) {
    for (Polygon& polygon : shape.polygons) {
      for (Path& ring : polygon.rings) {
        ring = detail::simplify_ring(ring, options.simplify);
      }
    }
  }
  return shape;
}

}  // namespace

cv::Rect detail::validated_window(const cv::Mat& picture, const ExtractOptions& options) {
  validate_picture(picture, options);
  return window_of(picture.size(), options.roi);
}

detail::JudgedExtraction detail::extract_by(Segmenter segmenter, const cv::Mat& picture,
                                            const ExtractOptions& options) {
  cv::Rect window = validated_window(picture, options);
  const std::optional<Calibration> camera = camera_of(options);
  const double pixel_area = camera ? std::pow(pixel_size_of(*camera, picture.size()), 2)
                                   : options.pixel_size.x * options.pixel_size.y;
  const bool is_mask = options.mask || options.label;
  const double min_pixels = options.min_area ? *options.min_area / pixel_area
                            : is_mask        ? 0
                                             : default_min_pixels;

  JudgedExtraction result;
  // No threshold would part label 1 from the background, beside label 200.
  if (is_mask ||
      (options.all_parts && !options.threshold && options.foreground == Foreground::automatic &&
       has_several_labels(picture(window)))) {
    Shape shape = outline_of_mask(foreground_of(picture(window), options.label), min_pixels,
                                  options.no_holes);
    result.shape = shape.empty() ? shape : finish(std::move(shape), window.tl(), options);
    result.foreground = Foreground::light;
    result.is_clear = true;
    return result;
  }
  Plane plane = plane_of(picture(window), options.foreground, options.threshold);
  drop_scanner_edge(plane, window, result.warnings);
  const Segmentation found =
      segment_picture(segmenter, picture(window), plane, min_pixels, options);
  if (found.parts.empty()) {
    return {{.foreground = options.foreground}};
  }
  result.shape = finish(outline_of(found, plane.threshold), window.tl(), options);
  result.foreground = found.foreground;
  result.warnings.insert(result.warnings.end(), found.warnings.begin(), found.warnings.end());
  result.is_clear = found.is_clear;
  return result;
}

Extraction extract(const cv::Mat& picture, const ExtractOptions& options) {
  return detail::with_opencv(
      [&]() -> Extraction { return extract_by(detail::Segmenter::best, picture, options); });
}

std::vector<std::string> mask_warnings(const cv::Mat& picture, const ExtractOptions& options,
                                       const Shape& shape) {
  const cv::Mat view = picture(detail::validated_window(picture, options));
  std::vector<std::string> warnings;
  if (options.label || !detail::is_noiseless(view)) {
    return warnings;
  }
  if (detail::has_several_labels(view)) {
    warnings.emplace_back(
        "its labels were merged, so one that lies in another's place goes unnoticed; choose one "
        "with `label`, or give `each_label`");
  }
  if (!options.mask && !options.hull) {
    ExtractOptions whole = options;
    whole.all_parts = true;
    whole.min_area = options.min_area.value_or(0);
    const std::size_t all =
        ring_count(extract_by(detail::Segmenter::threshold, picture, whole).shape);
    if (all > ring_count(shape)) {
      warnings.push_back(std::to_string(all - ring_count(shape)) + " of its " +
                         std::to_string(all) +
                         " parts and holes did not count; if it is a segmentation, give `mask`");
    }
  }
  return warnings;
}

cv::Matx23d pixel_matrix(const Pose& pose, Point moving_pixel_size, Point fixed_pixel_size) {
  validate_pixel_size(moving_pixel_size, "moving_pixel_size");
  validate_pixel_size(fixed_pixel_size, "fixed_pixel_size");
  const auto scaling = [](Point size) { return Pose{.xx = size.x, .yy = size.y}; };
  const Pose m = scaling(fixed_pixel_size).inverse() * pose * scaling(moving_pixel_size);
  return {m.xx, m.xy, m.tx, m.yx, m.yy, m.ty};
}

}  // namespace contourmatch
