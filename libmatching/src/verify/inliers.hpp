// Which stretches of a placed outline are really there in another.
#pragma once

#include "contour/contour.hpp"

namespace contourmatch::detail {

struct Inliers {
  std::vector<Sample> seen;  ///< In the outline's order.
  /// Where in `seen` each unbroken run of samples ends, one past its last.
  std::vector<std::size_t> run_ends;
  double coverage = 0;  ///< The share of all samples.
  double rms = 0;       ///< Of the seen samples' distances, in the units of the other outline.
  double median = 0;
};

/// A sample is seen if the other outline passes within `tolerance` of it, facing the same way, and
/// does so for a stretch: an edge that merely crosses does not count. Where a run leads into a
/// hidden stretch, its end is cut back to where the outlines part.
Inliers find_inliers(std::span<const Sample> samples, const Contour& own, const Pose& pose,
                     const Contour& other, bool inverted, double tolerance);

/// Whether every seen stretch ends only where `own` turns and `other` runs straight on. So it is
/// with a rectangle laid into a corner of something larger, and hardly ever with a hidden part.
bool runs_on_past_corners(const Inliers& inliers, const Contour& own, const Pose& pose,
                          const Contour& other, double tolerance);

/// The seen stretches as chains through the outline's own vertices.
Shape seen_chains(const Inliers& inliers, const Contour& own);

}  // namespace contourmatch::detail
