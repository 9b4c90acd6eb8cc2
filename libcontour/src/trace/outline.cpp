#include "trace/outline.hpp"

#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "opencv_geometry.hpp"
#include "trace/stairs.hpp"
#include "trace/subpixel.hpp"
#include "trace/untangle.hpp"

namespace contourmatch::detail {

namespace {

Untangled locate_parts(std::span<const TracedPart> parts, std::optional<double> threshold) {
  Untangler untangler;
  for (const auto& [region, plane] : parts) {
    std::vector<LocatedRing> rings;
    rings.reserve(region.size());
    for (const Boundary& boundary : region) {
      rings.push_back(threshold ? locate_level(plane->grey, boundary, *threshold)
                                : locate_edge(plane->grey, boundary, plane->intensities));
    }
    untangler.add(region, std::move(rings), plane->corner);
  }
  return std::move(untangler).untangled();
}

/// The box round the part's pixels, in its plane.
cv::Rect box_of_part(const TracedPart& part) {
  return cv::boundingRect(pixels_of(part.region.front()));
}

/// The pixels of the region, which lies in `box`. Each crack across a row turns it on or off.
cv::Mat1b rasterised(const Region& region, cv::Rect box) {
  cv::Mat1b mask = cv::Mat1b::zeros(box.height, box.width + 1);
  for (const Boundary& boundary : region) {
    for (const Crack& crack : boundary.cracks) {
      const cv::Point after_crack = crack.pixel + cv::Point(crack.side == 0 ? 1 : 0, 0);
      if (crack.faces_x() && box.contains(crack.pixel)) {
        mask(after_crack - box.tl()) ^= 255;
      }
    }
  }
  for (int y = 0; y < mask.rows; ++y) {
    std::partial_sum(mask[y], mask[y] + mask.cols, mask[y], std::bit_xor<std::uint8_t>());
  }
  return mask.colRange(0, box.width);
}

/// Takes from each part the pixels on or beside an earlier one, so that all could be of one mask.
std::vector<TracedPart> without_overlaps(std::span<const TracedPart> parts) {
  cv::Rect all;
  for (const TracedPart& part : parts) {
    all |= box_of_part(part) + part.plane->corner;
  }
  cv::Mat1b taken = cv::Mat1b::zeros(all.size());
  std::vector<TracedPart> apart;
  for (const TracedPart& part : parts) {
    const cv::Rect box = box_of_part(part);
    cv::Mat1b taken_here = taken(box + part.plane->corner - all.tl());
    cv::Mat1b barred;
    cv::dilate(taken_here, barred, {});  // This reads the pixels round the box too.
    std::vector<Region> pieces = trace_regions(rasterised(part.region, box) & ~barred, 0);
    if (pieces.empty()) {
      continue;
    }
    Region& largest = pieces.front();
    for (Boundary& boundary : largest) {
      for (Crack& crack : boundary.cracks) {
        crack.pixel += box.tl();
      }
    }
    taken_here.setTo(255, rasterised(largest, box));
    apart.push_back({std::move(largest), part.plane});
  }
  return apart;
}

}  // namespace

Shape outline_of(std::span<const TracedPart> parts, std::optional<double> threshold) {
  Untangled located = locate_parts(parts, threshold);
  if (!located.is_valid) {
    located = locate_parts(without_overlaps(parts), threshold);
  }
  return std::move(located.shape);
}

Shape outline_of_mask(std::span<const Region> regions, cv::Size size) {
  Untangler untangler;
  for (const Region& region : regions) {
    std::vector<LocatedRing> rings;
    rings.reserve(region.size());
    for (const Boundary& boundary : region) {
      rings.push_back(ring_of_stairs(boundary, size));
    }
    untangler.add(region, std::move(rings));
  }
  return std::move(untangler).untangled().shape;
}

}  // namespace contourmatch::detail
