// Which pixels are parts: the outline's topology, before its points are moved onto the edge.
#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "segment/part.hpp"
#include "segment/plane.hpp"

namespace contourmatch::detail {

struct Segmentation {
  std::vector<Part> parts;  ///< The largest first.
  Foreground foreground = Foreground::automatic;
  std::vector<std::string> warnings;
};

/// A threshold on `plane`, where that gives outlines that lie on edges all round; otherwise the
/// objects that proposals find in `picture`. The two have one size. `min_area` is in pixels here.
Segmentation segment_picture(const cv::Mat& picture, const Plane& plane, double min_area,
                             const ExtractOptions& options);

}  // namespace contourmatch::detail
