// Soft shadows and highlights, which a threshold takes for part and for hole. What tells them from
// the part's own outline is that they have no sharp edge.
#pragma once

#include <opencv2/core/mat.hpp>

#include "extraction/boundary.hpp"
#include "extraction/levels.hpp"

namespace contourmatch::detail {

/// Whether some stretch of the boundary runs over a slope rather than along an edge.
bool strays_from_edge(const cv::Mat1b& grey, const Boundary& boundary, const Levels& levels);

/// The holes of a region that show no ground: those much softer than its outer edge, and those of
/// a dark part that outshine the ground.
std::vector<const Boundary*> find_highlights(const cv::Mat1b& grey, const Region& region,
                                             const Levels& levels);

}  // namespace contourmatch::detail
