// Which pixels of a photograph are the part, holes included: the minimum of one energy, after
// GrabCut (Rother, Kolmogorov and Blake, 2004). It sums the evidence of each pixel's colour and
// calm, the priors' log odds, and the cost of the outline, which is low along edges. Calm is our
// addition: a highlight may have the background's colour, but not its small gradient.
#pragma once

#include <span>

#include "contourmatch/extract.hpp"
#include "segment/priors/prior.hpp"
#include "segment/settings.hpp"

namespace contourmatch::detail {

struct Cut {
  Viewport viewport;   ///< The part, and background round it.
  cv::Mat3f colour;    ///< Opponent colours.
  cv::Mat1b seed;      ///< Where the priors are for the part.
  cv::Mat1b mask;      ///< Where the cut is. It may have stray components, or be empty.
  cv::Mat1f evidence;  ///< That of the last round.

  /// Whether the part is lighter or darker than what lies beside it.
  Foreground polarity() const;
};

/// The close-up is round the first prior's bounds, and has `share` of the usual count of pixels.
/// `photograph` is 8-bit grey, BGR or BGRA.
Cut graph_cut(const cv::Mat& photograph, std::span<const Prior> priors,
              const EnergyWeights& weights, double share = 1);

}  // namespace contourmatch::detail
