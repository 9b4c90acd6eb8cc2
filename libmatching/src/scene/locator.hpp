// What `find` and a partial `match` ask about one model in a scene, be that outlines or pixels.
#pragma once

#include <memory>

#include "propose/candidate.hpp"
#include "refine/correspondence.hpp"
#include "support/context.hpp"
#include "verify/evidence.hpp"
#include "verify/inliers.hpp"

namespace contourmatch::detail {

struct PolishedTilt;

struct Located {
  Candidate candidate;
  Inliers inliers;
  /// Placements that symmetry, or a hidden feature, makes equal to the candidate's.
  std::vector<Placement> ties;
  std::optional<Point> free_pivot;  ///< Every turn about it fits alike.
  /// Of the seen samples, from a picture. Between outlines they are found on request.
  std::vector<Correspondence> correspondences;
  /// Of a part at a slant, once its ties are resolved: its whole motion, and those that tie.
  std::shared_ptr<const PolishedTilt> tilt;
  std::vector<Homography> tilt_ties;
};

/// What an instance must reach.
struct Least {
  double coverage = 0;
  double log_odds = -infinity;
};

class Locator;
using Locators = std::vector<std::unique_ptr<const Locator>>;

class Locator {
 public:
  virtual ~Locator() = default;

  /// Placements lead from a frame about the first origin to one about the second.
  virtual Point model_origin() const = 0;
  virtual Point scene_origin() const = 0;
  /// From the model's origin to its farthest edge.
  virtual double radius() const = 0;

  /// The likeliest proposals and the guesses, refined on a few samples, the best first. `support`
  /// is then about the share of the model that is seen; few fall far short of `least`.
  virtual std::vector<Candidate> propose(const Least& least, std::span<const Placement> guesses,
                                         const Context& context) const = 0;

  /// The evidence for a candidate, in the scene's own coordinates.
  virtual Evidence weigh(const Candidate& candidate, const Weighing& weighing) const = 0;

  /// Refines on all samples, and tries the turns that only a small feature tells apart. `others`
  /// are the candidates that it came with.
  virtual Located refine(const Candidate& candidate, std::span<const Candidate> others) const = 0;

  /// Lists the ties, and moves to the preferred one.
  virtual void resolve_ties(Located& located, std::optional<double> guessed_angle) const = 0;

  /// Those that pulled on the pose, and so say how well it is known.
  virtual std::vector<Correspondence> correspondences(const Located& located) const = 0;

  /// One for each place where the model may lie at a slant, in a view that undoes the slant.
  virtual Locators rectified(Motion motion, const Least& least, std::span<const Placement> guesses,
                             const Context& context) const = 0;
};

}  // namespace contourmatch::detail
