// Point-to-line ICP in a picture. Each edgel's correspondence is sought along its normal, so only
// the pixels near a candidate are ever read.
#pragma once

#include "model/edge_pair.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {

/// Of unit length within 5%, as the caliper takes no edge that is turned by more than 35 degrees.
inline Point mean_normal(Point own, Point other) {
  return 0.5 * (dot(own, other) < 0 ? own - other : own + other);
}

/// Some of a level's edgels, and what the scene has near each under a placement.
class EdgeFit {
 public:
  /// `reach` is in pixels of the level. `gain` is the scene's contrast over the model's, as far as
  /// it is known.
  EdgeFit(const EdgePair& pair, std::size_t level, std::span<const ModelEdgel> edgels,
          const Placement& placement, double reach, double gain = unknown_gain);

  /// Moves the placement onto the edges that were found, with Tukey's loss. Lengths are the
  /// scene's.
  void solve(const Freedom& freedom, double cutoff, const Effort& effort);

  std::size_t level() const { return level_; }
  std::span<const ModelEdgel> edgels() const { return edgels_; }
  /// One for each edgel. An edge that is far too faint beside the others is none.
  std::span<const Edgel> found() const { return found_; }
  const Placement& placement() const { return placement_; }
  double gain() const { return gain_; }
  /// The size of a pixel, in whichever picture has the larger.
  double pitch() const { return pitch_; }

  /// From each edgel to its edge; infinite where it has none.
  std::vector<double> distances() const;
  /// The share of the weight that has an edge within `tolerance`.
  double share_within(double tolerance) const;
  /// The same, less for each distance as Tukey's loss has it.
  double agreement(double tolerance) const;

  static constexpr double unknown_gain = 1e9;

 private:
  void drop_faint_edges();
  template <typename Worth>
  double weighted_mean(Worth worth_of_distance) const;

  std::size_t level_;
  std::span<const ModelEdgel> edgels_;
  Placement placement_;
  double radius_;
  double pitch_;
  double gain_ = unknown_gain;
  std::vector<Edgel> found_;
};

}  // namespace contourmatch::detail
