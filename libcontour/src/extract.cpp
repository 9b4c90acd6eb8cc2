#include "contourmatch/extract.hpp"

#include <string>

#include "extraction.hpp"
#include "extractor.hpp"
#include "image/mask.hpp"
#include "staging.hpp"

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
  const detail::Staged stage = detail::staged(picture, options);
  Extraction extraction = detail::with_opencv(
      [&]() -> Extraction { return detail::Extractor(stage.picture, stage.options).extract(); });
  extraction.doubts.insert(extraction.doubts.begin(), stage.doubts.begin(), stage.doubts.end());
  extraction.warnings = texts_of(extraction.doubts);
  return extraction;
}

Warnings detail::doubts_about_mask(const cv::Mat& picture, const ExtractOptions& options,
                                   const JudgedExtraction& extraction) {
  const cv::Mat view = picture(validated_window(picture, options));
  Warnings warnings;
  if (options.label || (options.mask && options.threshold) || !is_noiseless(view)) {
    return warnings;
  }
  if (has_several_labels(view)) {
    warnings.emplace_back(
        "labels-merged",
        "its labels were merged, so one that lies in another's place goes unnoticed; choose one "
        "with `label`, or give `each_label`");
  }
  const bool was_chosen = options.box || !options.hint.empty() || options.network;
  if (const std::size_t kept = ring_count(extraction.shape);
      extraction.all_rings > kept && !options.mask && !options.hull && !was_chosen) {
    warnings.push_back(
        {"parts-dropped",
         "{} of its {} parts and holes did not count; if it is a segmentation, give `mask`",
         {std::to_string(extraction.all_rings - kept), std::to_string(extraction.all_rings)}});
  }
  return warnings;
}

std::vector<std::string> mask_warnings(const cv::Mat& picture, const ExtractOptions& options,
                                       const Shape& shape) {
  if (options.label || !detail::is_noiseless(picture(detail::validated_window(picture, options)))) {
    return {};
  }
  detail::JudgedExtraction counted = detail::Extractor(picture, options).extract_by_threshold();
  counted.shape = shape;
  return texts_of(detail::doubts_about_mask(picture, options, counted));
}

Homography pixel_homography(const Homography& homography, Point moving_pixel_size,
                            Point fixed_pixel_size) {
  return Homography::from({.xx = 1 / fixed_pixel_size.x, .yy = 1 / fixed_pixel_size.y}) *
         homography * Homography::from({.xx = moving_pixel_size.x, .yy = moving_pixel_size.y});
}

cv::Matx23d pixel_matrix(const Pose& pose, Point moving_pixel_size, Point fixed_pixel_size) {
  detail::validate_pixel_size(moving_pixel_size, "moving_pixel_size");
  detail::validate_pixel_size(fixed_pixel_size, "fixed_pixel_size");
  const auto scaling = [](Point size) { return Pose{.xx = size.x, .yy = size.y}; };
  const Pose m = scaling(fixed_pixel_size).inverse() * pose * scaling(moving_pixel_size);
  return {m.xx, m.xy, m.tx, m.yx, m.yy, m.ty};
}

}  // namespace contourmatch
