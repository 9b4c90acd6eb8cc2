#include "segment/doubt.hpp"

#include <cmath>

#include "opencv_geometry.hpp"
#include "segment/components.hpp"

namespace contourmatch::detail {
namespace {

/// Shares under a hundredth are jitter.
double log_share(double share) {
  return std::log(share + 0.01);
}

}  // namespace

DoubtTerms doubt_terms(const Cut& cut, const EnergyWeights& weights, const Consensus& agreed,
                       const Viewport& overview) {
  // In pixels from the outline.
  constexpr int blur = 2;
  constexpr int just_outside = 8;
  constexpr int near = 20;
  const cv::Mat1b proposed = resampled(agreed.mask, overview, cut.viewport) > 127;
  const cv::Mat1b beside = dilated(cut.mask, just_outside) & ~dilated(cut.mask, blur);
  const cv::Mat1f leaning = cv::max(cv::min(cut.evidence / weights.most_evidence, 1), -1);
  const cv::Mat1f depth = signed_distance(cut.mask);
  const cv::Mat1b overruled =
      ((cut.evidence > 0) ^ cut.mask) & (cv::abs(depth) > blur) & (depth > -near);
  return {.constant = 1,
          .contested = log_share(agreed.contested),
          .revised = log_share(1 - overlap(filled(cut.mask), proposed)),
          .lead = agreed.lead,
          .outside = cv::mean(leaning, beside)[0],
          .overruled = log_share(1.0 * cv::countNonZero(overruled) / cv::countNonZero(cut.mask))};
}

double doubt_of(const DoubtTerms& terms, const DoubtTerms& weights) {
  const double log_odds = weights.constant * terms.constant + weights.contested * terms.contested +
                          weights.revised * terms.revised + weights.lead * terms.lead +
                          weights.outside * terms.outside + weights.overruled * terms.overruled;
  // A cut that shares under half with the level lines is of another thing, and either may be meant.
  return terms.revised > log_share(0.5) ? std::max(log_odds, 0.0) : log_odds;
}

}  // namespace contourmatch::detail
