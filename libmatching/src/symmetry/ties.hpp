// The poses that fit as well as the best, and the choice among them: for whole matches, partial
// matches and instances alike.
#pragma once

#include <functional>
#include <vector>

#include "contour/contour.hpp"
#include "pose/placement.hpp"

namespace contourmatch::detail {

/// A best fit, and what its rivals are judged by. Lengths are in the fixed frame.
struct TieQuestion {
  const Contour& moving;
  const Contour* fixed;  ///< Its symmetries count too. None for a scene.
  const Freedom& freedom;
  Fit best;
  double worst_residual = 0;
  double rms_residual = 0;
  /// The local optimum near a start, scored as `best` is.
  std::function<Fit(const Placement&, const Freedom&)> refine;
  /// The samples of `moving` that were seen. If none is given, all of it was.
  std::span<const Sample> seen;
  std::optional<double> guessed_angle;
  bool is_sum = false;  ///< The score sums over all points, so two do not agree by chance.
};

struct Ties {
  /// The best fit and those that tie with it, in order of preference: unmirrored ones first, each
  /// kind by how near its turn is to the guess, or else to none. Without a guess, those that differ
  /// in a hidden feature come last.
  std::vector<Fit> fits;
  /// Every turn about this point fits alike. `fits` then holds only a few of the continuum.
  std::optional<Point> free_pivot;
};

/// Two poses tie if they score alike, and put all that was seen of either contour in the same place
/// within the noise. The contours' own turns are tried, and `rivals`, of which those without a
/// score are refined first.
Ties find_ties(const TieQuestion& question, std::span<const Fit> rivals);

}  // namespace contourmatch::detail
