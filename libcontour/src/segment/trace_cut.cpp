#include "segment/trace_cut.hpp"

#include "opencv_geometry.hpp"
#include "segment/components.hpp"
#include "trace/matte.hpp"

namespace contourmatch::detail {

std::vector<TracedPart> trace_cut(const cv::Mat& photograph, const Cut& cut,
                                  const ExtractOptions& options, const cv::Mat1b& claimed) {
  Viewport viewport = cut.viewport;
  cv::Mat3f colour = cut.colour;
  cv::Mat1b mask = options.no_holes ? filled(cut.mask) : cut.mask;
  if (viewport.scale().x < 1) {  // The matte counts an edge's blur in whole pixels.
    viewport.size = viewport.window.size();
    cv::resize(colour, colour, viewport.size, 0, 0, cv::INTER_AREA);
    cv::resize(mask, mask, viewport.size, 0, 0, cv::INTER_AREA);
    mask = mask > 127;
  }
  if (cv::countNonZero(mask) == 0) {
    return {};
  }
  const auto matte =
      std::make_shared<const EdgePlane>(matte_of(photograph, viewport, colour, mask));
  cv::Mat1b pixels = mask_beyond(matte->grey, matte->intensities, 0.5);
  if (!claimed.empty()) {
    pixels.setTo(0, claimed(cv::Rect(matte->corner, pixels.size())));
  }
  // Beside the cut's own parts and holes, the matte has only slivers along their edges.
  const double half_pixel = viewport.scale().x * viewport.scale().y / 2;
  const double least_hole = half_pixel * least_area_in(filled(mask) ^ mask);
  const double least_part = half_pixel * least_area_in(mask);
  std::vector<TracedPart> parts;
  for (Region& region : trace_regions(pixels, *options.min_area)) {
    if (parts.empty() || area_of(region) >= least_part) {
      std::erase_if(
          region, [&](const Boundary& ring) { return ring.is_hole() && -ring.area < least_hole; });
      parts.push_back({std::move(region), matte});
    }
  }
  return parts;
}

void claim(std::span<const TracedPart> parts, cv::Mat1b& claimed) {
  for (const auto& [region, plane] : parts) {
    std::vector<std::vector<cv::Point>> rings(region.size());
    std::ranges::transform(region, rings.begin(),
                           [](const Boundary& ring) { return pixels_of(ring); });
    cv::fillPoly(claimed, rings, 255, cv::LINE_8, 0, plane->corner);
    for (const std::vector<cv::Point>& ring : rings) {
      for (const cv::Point pixel : ring) {
        const cv::Rect beside(pixel + plane->corner - cv::Point(1, 1), cv::Size(3, 3));
        claimed(beside & cv::Rect({}, claimed.size())) = 255;
      }
    }
  }
}

}  // namespace contourmatch::detail
