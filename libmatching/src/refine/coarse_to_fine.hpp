// The refinement of a model's edges in a picture: robust ICP on each level of the pyramid in turn,
// with a few probes, and on the last level with all edgels.
#pragma once

#include "refine/edge_fit.hpp"

namespace contourmatch::detail {

// In pixels of a level:
/// The error that the level above leaves, and that of a peak on the top level.
inline constexpr double probing_reach = 2;
inline constexpr double top_reach = 1.5;
/// Tukey's cut-off while probing: an edge at the end of the reach must still pull a little.
inline constexpr double probing_cutoff = 2.5;

/// So few probes may show as little as this share of the true coverage.
inline constexpr double least_probed_share = 0.75;
/// A level that keeps less of the edges shows detail in which this part differs from the model.
inline constexpr double least_kept_share = 0.65;

/// A placement as one level has it.
struct LevelFit {
  Placement placement;
  std::size_t level = 0;
  double gain = EdgeFit::unknown_gain;
  double support = 0;  ///< The share of the probes that is seen.
};

class CoarseToFine {
 public:
  CoarseToFine(const EdgePair& pair, const Freedom& freedom) : pair_(pair), freedom_(freedom) {}

  /// Refines on `start`'s level.
  LevelFit on_level(const LevelFit& start) const;

  /// Goes on from a fit to the finer levels, as far as `last`, but not to one whose support is
  /// under `least_support`.
  LevelFit down_to(LevelFit fit, std::size_t last, double least_support) const;

  /// Leaves a local optimum, where a few edges have taken their neighbours for their own. It works
  /// on the level that coverage is counted on.
  Placement local_search(const Placement& start) const;

  /// From that level to the finest one that the scene bears out.
  LevelFit to_finest(const Placement& start) const;

  /// With all the edgels of the level, and a cut-off that follows the noise down.
  EdgeFit polish(const LevelFit& start) const;

 private:
  const EdgePair& pair_;
  Freedom freedom_;
};

/// Eight medians of the finite distances, at which Tukey's loss is 97% efficient.
double noise_cutoff(std::vector<double> distances);

}  // namespace contourmatch::detail
