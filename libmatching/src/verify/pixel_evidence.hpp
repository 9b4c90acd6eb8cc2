// What a picture's intensities and colours say of a placement. Each sample gives the log-likelihood
// ratio of two densities: a Gaussian about the model's colour there, in the light of the scene,
// and the scene's own histogram.
#pragma once

#include "model/edge_pair.hpp"
#include "pose/placement.hpp"
#include "verify/evidence.hpp"
#include "verify/tone_histogram.hpp"

namespace contourmatch::detail {

struct SceneTones {
  const Picture::Data& picture;
  const ToneHistogram* histogram = nullptr;  ///< A drawing needs none.
  /// To the picture, where the pyramid that is searched is a rectified view of it.
  std::optional<Homography> warp;
};

/// Adds to the evidence of the edges. The model must have been taught from a picture.
void add_pixel_evidence(const EdgePair& pair, const SceneTones& scene, const Placement& placement,
                        const Weighing& weighing, Evidence& evidence);

}  // namespace contourmatch::detail
