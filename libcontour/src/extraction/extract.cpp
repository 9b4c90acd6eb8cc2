#include "contourmatch/extract.hpp"

#include <opencv2/imgproc.hpp>

#include "extraction/boundary.hpp"
#include "extraction/levels.hpp"
#include "extraction/reduction.hpp"
#include "extraction/subpixel.hpp"

namespace contourmatch {

Extraction extract(const cv::Mat& picture, const ExtractOptions& options) {
  if (picture.empty()) {
    throw InputError("the picture has no pixels");
  }
  const cv::Rect window =
      options.roi.value_or(cv::Rect({}, picture.size())) & cv::Rect({}, picture.size());
  if (window.empty()) {
    throw OptionError("`roi` lies outside the picture");
  }
  cv::Mat grey = picture(window);
  if (grey.channels() >= 3) {
    cv::cvtColor(grey, grey, cv::COLOR_BGR2GRAY);
  } else if (grey.channels() == 2) {
    cv::extractChannel(picture(window), grey, 0);
  }
  cv::Mat1b plane;
  cv::normalize(grey, plane, 0, 255, cv::NORM_MINMAX, CV_8U);
  Extraction result;
  const auto levels = detail::estimate_levels(plane, options.foreground);
  if (!levels) {
    return result;
  }
  result.foreground = levels->is_light ? Foreground::light : Foreground::dark;
  const Point size = options.pixel_size;
  const double min_area = options.min_area ? *options.min_area / (size.x * size.y) : 16;
  for (const detail::Region& region :
       detail::trace_regions(detail::mask_beyond(plane, *levels, 0.5), min_area)) {
    Polygon& polygon = result.shape.polygons.emplace_back();
    for (const detail::Boundary& boundary : region) {
      if (!options.no_holes || !boundary.is_hole()) {
        polygon.rings.push_back(detail::locate_edge(plane, boundary, *levels));
      }
    }
    if (!options.all_parts) {
      break;
    }
  }
  if (options.hull && !result.shape.empty()) {
    result.shape = Shape::from_ring(detail::hull_of(result.shape));
  }
  result.shape =
      Pose{size.x, 0, size.x * window.x, 0, size.y, size.y * window.y} * std::move(result.shape);
  for (Polygon& polygon : result.shape.polygons) {
    for (Path& ring : polygon.rings) {
      ring = options.simplify > 0 ? detail::simplify_ring(ring, options.simplify) : ring;
    }
  }
  return result;
}

cv::Matx23d pixel_matrix(const Pose& pose, Point moving_pixel_size, Point fixed_pixel_size) {
  const auto scaling = [](Point size) { return Pose{.xx = size.x, .yy = size.y}; };
  const Pose m = scaling(fixed_pixel_size).inverse() * pose * scaling(moving_pixel_size);
  return {m.xx, m.xy, m.tx, m.yx, m.yy, m.ty};
}

}  // namespace contourmatch
