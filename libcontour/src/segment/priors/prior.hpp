#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>

#include "image/viewport.hpp"

namespace contourmatch::detail {

/// What is believed of where one part lies, before its colours are known.
struct Prior {
  cv::Rect bounds;  ///< Of what it takes for the part, in the photograph.
  /// For each pixel of a viewport, the logarithm of the odds that it is part.
  std::function<cv::Mat1f(const Viewport&)> log_odds;
};

/// A mask, which may be off by some way. The odds grow with the depth from its outline, and reach
/// `strength` at 20 pixels of the viewport in which they are asked for.
Prior outline_prior(const cv::Mat1b& mask, const Viewport& viewport, double strength);

/// A map of probabilities, which says by itself where it is unsure.
Prior probability_prior(const cv::Mat1f& probabilities, const Viewport& viewport, cv::Rect bounds,
                        double strength);

/// Nothing outside the box is part. The odds are `strength` in its middle, and fall to its corners.
Prior box_prior(cv::Rect box, double strength);

}  // namespace contourmatch::detail
