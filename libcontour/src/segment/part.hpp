#pragma once

#include <memory>
#include <vector>

#include "trace/boundary.hpp"
#include "trace/edge_plane.hpp"

namespace contourmatch::detail {

/// A boundary, and the plane that shows its edge.
struct TracedRing {
  Boundary boundary;
  std::shared_ptr<const EdgePlane> source;
};

/// The outer ring, then the holes.
using Part = std::vector<TracedRing>;

Part part_of(Region region, const std::shared_ptr<const EdgePlane>& source);

/// The part's pixels, less its holes'.
double area_of(const Part& part);

/// The pixel behind each crack, in the picture's coordinates.
std::vector<cv::Point> pixels_of(const TracedRing& ring);

bool touches_border(const Part& part, cv::Size picture);

}  // namespace contourmatch::detail
