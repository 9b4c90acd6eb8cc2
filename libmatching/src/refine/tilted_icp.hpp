// The correspondences of a homography: between two whole outlines, of a model in a scene's
// outlines, and of a model's edges in a picture. Each keeps references to what it is given.
#pragma once

#include "refine/edge_fit.hpp"
#include "refine/homography_fit.hpp"

namespace contourmatch::detail {

/// From at most `count` points of each seen outline to the other: even samples, or the vertices for
/// CMMR. All distances are the fixed frame's. Those from the fixed outline grow as the moving one
/// shrinks, so a collapse gains nothing.
Association associate_both_ways(const Pair& pair, std::size_t count);

/// From `samples` of the model alone, where the scene's edge faces the same way, or the opposite
/// way if `inverted`. A search that ends within `trusted` is believed.
Association associate_in_scene(std::span<const Sample> samples, const Contour& model,
                               const Contour& scene, bool inverted, double trusted);

/// Some of a level's edgels under a homography, and the edges that the picture has near them.
class TiltedEdges {
 public:
  /// `reach` and `gain` are as for EdgeFit.
  TiltedEdges(const EdgePair& pair, std::size_t level, std::span<const ModelEdgel> edgels,
              const Homography& homography, double reach, double gain);

  /// The same incidences for any homography. It lasts as long as this does.
  Association association() const;
  const Incidences& incidences() const { return incidences_; }
  double gain() const { return gain_; }
  double pitch() const { return pitch_; }

  /// A few steps with Tukey's loss, whose cut-off is in pixels of the level.
  Homography fitted(const Homography& start, const TiltFreedom& freedom, double cutoff) const;

  /// The share of the weight that has an edge within `near_enough`.
  double support(const Homography& homography) const;
  /// The same, less for each distance as Tukey's loss has it.
  double agreement(const Homography& homography) const;

 private:
  Incidences incidences_;
  double gain_ = 1;
  double pitch_ = 1;
};

struct PolishedTilt {
  Homography homography;
  Incidences incidences;  ///< Along the model, where the scene has an edge at all.
  double reach = 0;       ///< Within it, an edge is seen.

  Incidences seen() const;
  double rms() const;  ///< Of those.
  /// The share that is seen, less for each distance as Tukey's loss has it.
  double agreement() const;
};

/// On all edgels, down to the finest level that the picture bears out.
PolishedTilt polish_in_picture(const EdgePair& pair, const Homography& start,
                               const TiltFreedom& freedom);

PolishedTilt polish_in_outlines(std::span<const Sample> samples, const Contour& model,
                                const Contour& scene, const TiltCandidate& start,
                                const TiltFreedom& freedom, double tolerance);

}  // namespace contourmatch::detail
