#include "segment/patches.hpp"

#include <algorithm>

#include "opencv_geometry.hpp"
#include "segment/priors/threshold.hpp"

namespace contourmatch::detail {
namespace {

cv::Point reduced_pixel(cv::Point pixel, const TracedPart& part, const Viewport& overview) {
  const cv::Point2d place = overview.from_photograph(pixel + part.plane->corner);
  return {std::min(cvFloor(place.x), overview.size.width - 1),
          std::min(cvFloor(place.y), overview.size.height - 1)};
}

}  // namespace

Patch::Patch(const TracedPart& part, const Viewport& overview) {
  std::vector<std::vector<cv::Point>> rings{pixels_of(part.region.front())};
  for (cv::Point& pixel : rings.front()) {
    pixel = reduced_pixel(pixel, part, overview);
  }
  box = cv::boundingRect(rings.front());
  mask = cv::Mat1b::zeros(box.size());
  cv::fillPoly(mask, rings, 255, cv::LINE_8, 0, -box.tl());
}

Grouping group(const cv::Mat1b& objects, std::span<const TracedPart> parts,
               const Viewport& overview) {
  constexpr double least_cover = 0.5;
  cv::Mat1b all = objects.clone();
  std::vector<int> areas;
  for (const TracedPart& part : parts) {
    const Patch patch(part, overview);
    all(patch.box) |= patch.mask;
    areas.push_back(patch.area());
  }
  Grouping grouping;
  std::vector<Group>& groups = grouping.groups;
  groups.resize(cv::connectedComponents(all, grouping.labels), {.is_settled = true});
  for (const int label : grouping.labels) {
    groups[label].label = label;
    ++groups[label].area;
  }
  std::vector<int> covered(groups.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const cv::Point pixel = parts[i].region.front().cracks.front().pixel;
    Group& own = groups[grouping.labels(reduced_pixel(pixel, parts[i], overview))];
    own.parts.push_back(i);
    own.is_settled = own.is_settled && is_clean(parts[i], parts.front());
    covered[own.label] += areas[i];
  }
  groups.erase(groups.begin());  // The background.
  for (Group& one : groups) {
    one.is_settled &= covered[one.label] >= least_cover * one.area;
  }
  std::ranges::stable_sort(groups, std::greater(), &Group::area);
  return grouping;
}

}  // namespace contourmatch::detail
