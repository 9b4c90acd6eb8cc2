// Which pixels are parts: the outline's topology, before its points are moved onto the edge.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>
#include <vector>

#include "extraction/boundary.hpp"
#include "extraction/levels.hpp"
#include "extraction/plane.hpp"

namespace contourmatch::detail {

struct Segmentation {
  std::vector<Region> regions;  ///< The largest first.
  cv::Mat1b grey;               ///< The plane, filtered if it was too noisy to trace.
  Levels levels;                ///< With a threshold, both lie on it.
};

/// `min_area` is in pixels here. With `no_holes`, what lies in a hole goes with the hole.
Segmentation segment(const Plane& plane, double min_area, const ExtractOptions& options);

}  // namespace contourmatch::detail
