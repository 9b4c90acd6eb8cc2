#include "segment/part.hpp"

#include <algorithm>

namespace contourmatch::detail {

Part part_of(Region region, const std::shared_ptr<const EdgePlane>& source) {
  Part part;
  part.reserve(region.size());
  for (Boundary& boundary : region) {
    part.push_back({std::move(boundary), source});
  }
  return part;
}

double area_of(const Part& part) {
  double area = 0;
  for (const TracedRing& ring : part) {
    area += ring.boundary.area;
  }
  return area;
}

std::vector<cv::Point> pixels_of(const TracedRing& ring) {
  std::vector<cv::Point> pixels = pixels_of(ring.boundary);
  for (cv::Point& pixel : pixels) {
    pixel += ring.source->corner;
  }
  return pixels;
}

bool touches_border(const Part& part, cv::Size picture) {
  const TracedRing& outer = part.front();
  const cv::Rect inner(cv::Point(1, 1) - outer.source->corner, picture - cv::Size(2, 2));
  return !std::ranges::all_of(outer.boundary.cracks,
                              [&](const Crack& crack) { return inner.contains(crack.pixel); });
}

}  // namespace contourmatch::detail
