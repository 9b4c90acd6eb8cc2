// A bound on `rms` between round parts. A turn slides a round outline along itself, and the other
// bounds charge for that in full. Here each ring is its radius as a function of the angle, and one
// cross-correlation gives the mean squared difference of the radii at every turn at once.
// docs/certificates.md derives it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "certify/bound.hpp"

namespace contourmatch::detail {

class RadialBound {
 public:
  /// Nothing, unless the metric is `rms`, the angle is not locked, and the outlines are equally
  /// many nearly circular rings about their origins.
  static std::optional<RadialBound> of(const Pair& pair, const Freedom& freedom);

  /// No placement in the box scores less.
  double lower(const PoseBox& box) const;
  /// The unshifted placement at which the radii agree best.
  Placement best_placement() const;

  /// What is known of one ring of the moving outline and its counterpart together.
  struct RingPair {
    Range radii;
    double steepest = 0;  ///< The largest change of a radius for each radian.
    double weight = 0;    ///< The least that their mean over the angle has in the mean square.
  };

 private:
  /// The weighted mean squared difference of the radii, at even steps of the turn.
  struct Mismatch {
    std::vector<double> squares;
    double harmonic = 0;  ///< Bounds the weighted first harmonic of the difference.
  };

  double least_mismatch(const PoseBox& box) const;

  std::vector<RingPair> rings_;  ///< The innermost first.
  std::vector<Mismatch> by_handedness_;
  double error_ = 0;  ///< The most by which the true mismatch dips under that at the steps.
};

}  // namespace contourmatch::detail
