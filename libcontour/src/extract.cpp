#include "contourmatch/extract.hpp"

#include <string>

#include "extraction.hpp"
#include "extractor.hpp"
#include "image/mask.hpp"

namespace contourmatch {
namespace {

std::size_t ring_count(const Shape& shape) {
  std::size_t count = 0;
  for (const Polygon& polygon : shape.polygons) {
    count += polygon.rings.size();
  }
  return count;
}

}  // namespace

Extraction extract(const cv::Mat& picture, const ExtractOptions& options) {
  return detail::with_opencv(
      [&]() -> Extraction { return detail::Extractor(picture, options).extract(); });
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
  if (!options.mask && !options.hull && !options.box && options.hint.empty() && !options.network) {
    ExtractOptions whole = options;
    whole.all_parts = true;
    whole.min_area = options.min_area.value_or(0);
    const std::size_t all =
        ring_count(detail::Extractor(picture, whole).extract_by_threshold().shape);
    if (all > ring_count(shape)) {
      warnings.push_back(std::to_string(all - ring_count(shape)) + " of its " +
                         std::to_string(all) +
                         " parts and holes did not count; if it is a segmentation, give `mask`");
    }
  }
  return warnings;
}

cv::Matx23d pixel_matrix(const Pose& pose, Point moving_pixel_size, Point fixed_pixel_size) {
  detail::validate_pixel_size(moving_pixel_size, "moving_pixel_size");
  detail::validate_pixel_size(fixed_pixel_size, "fixed_pixel_size");
  const auto scaling = [](Point size) { return Pose{.xx = size.x, .yy = size.y}; };
  const Pose m = scaling(fixed_pixel_size).inverse() * pose * scaling(moving_pixel_size);
  return {m.xx, m.xy, m.tx, m.yx, m.yy, m.ty};
}

}  // namespace contourmatch
