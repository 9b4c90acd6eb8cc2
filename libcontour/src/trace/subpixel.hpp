// From a whole-pixel boundary to the edge itself.
#pragma once

#include <opencv2/core/mat.hpp>

#include "image/intensities.hpp"
#include "trace/boundary.hpp"
#include "trace/smoothing.hpp"

namespace contourmatch::detail {

/// The ring where `grey` crosses halfway between the levels on the boundary's two sides, as they
/// are found beside each stretch of it.
LocatedRing locate_edge(const cv::Mat1b& grey, const Boundary& boundary,
                        const Intensities& intensities);

/// The ring where `grey` crosses the threshold at which the boundary was traced.
LocatedRing locate_level(const cv::Mat1b& grey, const Boundary& boundary, double threshold);

}  // namespace contourmatch::detail
