// Which pixels are parts: the outline's topology, before its points are moved onto the edge.
#pragma once

#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "image/plane.hpp"
#include "segment/part.hpp"

namespace contourmatch::detail {

struct Segmentation {
  std::vector<Part> parts;  ///< The largest first.
  Foreground foreground = Foreground::automatic;
  std::vector<std::string> warnings;
  bool is_clear = true;  ///< See Silhouette.
};

enum class Segmenter {
  threshold,  ///< Quick, and enough for a scene, whose outlines a model will vet.
  best,       ///< With proposals, where the threshold's outlines do not lie on edges all round.
};

/// `picture` and `plane` have one size. `min_area` is in pixels here.
Segmentation segment_picture(Segmenter segmenter, const cv::Mat& picture, const Plane& plane,
                             double min_area, const ExtractOptions& options);

}  // namespace contourmatch::detail
