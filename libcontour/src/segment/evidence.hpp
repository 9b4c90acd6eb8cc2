// The data term of the graph cut: the log-likelihood ratio of each pixel's colour and calm, under
// mixtures that are fitted to the part and to what lies round it.
#pragma once

#include "segment/mixture.hpp"
#include "segment/settings.hpp"

namespace contourmatch::detail {

/// From opponent colours: brightness, two colours, and the logarithm of the gradient's size. That
/// is closed, so that the flat middle of a narrow highlight is as restless as its flanks.
FeaturePlanes feature_planes(const cv::Mat3f& colour, const EnergyWeights& weights);

/// How far the mask that the mixtures are fitted to can be trusted.
enum class Stage {
  prior,    ///< It may lack some of the part, and it encloses the holes.
  outline,  ///< Its outer ring is about right.
  holes,    ///< So are its holes.
};

/// Positive for the part. Neither side of the mask may be empty.
cv::Mat1f evidence_of(const FeaturePlanes& planes, const cv::Mat1b& mask, Stage stage,
                      const EnergyWeights& weights);

}  // namespace contourmatch::detail
