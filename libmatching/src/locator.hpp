// What `find` and a partial `match` ask of a scene, be it outlines or pixels: the way from starts
// to placements that are good to the noise.
#pragma once

#include "contour/contour.hpp"
#include "propose/candidate.hpp"
#include "refine/correspondence.hpp"
#include "support/context.hpp"
#include "verify/claims.hpp"
#include "verify/inliers.hpp"

namespace contourmatch::detail {

struct Located {
  Candidate candidate;
  Inliers inliers;
  /// Placements that symmetry, or a hidden feature, makes equal to the candidate's.
  std::vector<Placement> ties;
  std::optional<Point> free_pivot;  ///< Every turn about it fits alike.
  /// Of the seen samples, from a picture. Between outlines they are found on request.
  std::vector<Correspondence> correspondences;
};

class Locator {
 public:
  virtual ~Locator() = default;

  /// Placements lead from this contour's frame to one about `scene_origin`.
  virtual const Contour& model() const = 0;
  virtual Point scene_origin() const = 0;
  /// A few samples from all over the model.
  virtual std::span<const Sample> probes() const = 0;
  /// The distance within which an edge counts as seen.
  virtual double tolerance(const Placement& placement) const = 0;

  /// An empty account of the edges that instances take.
  virtual Claims claims() const = 0;

  /// The guesses and the likeliest proposals, refined on a few samples, the best first. `support`
  /// is then about the share of the model that is seen.
  virtual std::vector<Candidate> candidates(std::span<const Placement> guesses,
                                            const Context& context) const = 0;

  /// Refines on all samples, and tries the turns that only a small feature tells apart. `others`
  /// are the candidates that it came with.
  virtual Located finish(const Candidate& candidate, std::span<const Candidate> others) const = 0;

  /// Lists the ties, and moves to the preferred one.
  virtual void resolve_ties(Located& located, std::optional<double> guessed_angle) const = 0;

  virtual bool fits_better(const Located& a, const Located& b) const = 0;

  /// The coverage, less what speaks against this being the model at all. More does if
  /// another instance lies in the same place.
  virtual double credit(const Located& located, bool is_stacked) const = 0;

  virtual std::vector<Correspondence> correspondences(const Located& located) const = 0;
};

/// Every instance with a credit of `least`, on edges that `claims` does not yet hold.
std::vector<Located> locate_all(const Locator& locator, std::span<const Placement> guesses,
                                double least, Claims claims, const Context& context);

/// The placement that fits best, however poorly, with its ties unresolved.
std::optional<Located> locate_best(const Locator& locator, std::span<const Placement> guesses,
                                   const Context& context);

}  // namespace contourmatch::detail
