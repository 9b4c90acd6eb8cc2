#pragma once

#include "refine/pair.hpp"
#include "refine/quadratic.hpp"

namespace contourmatch::detail {

/// Refines placements of one pair for its metric, in three stages, each dearer and truer than the
/// last. Scores compare within a stage only. One thread uses one Refiner.
class Refiner {
 public:
  Refiner(const Pair& pair, const Freedom& freedom) : pair_(pair), freedom_(freedom) {}
  /// Its costs refer to its own pair.
  Refiner(const Refiner&) = delete;
  Refiner& operator=(const Refiner&) = delete;

  const Pair& pair() const { return pair_; }
  const Freedom& freedom() const { return freedom_; }

  /// On the distance fields, or for hulls by the convex kernel: in a few microseconds, to about a
  /// hundredth of the radius.
  Fit rough(const Placement& start) const;
  /// On a few hundred points of the true outlines.
  Fit closer(const Placement& start);
  /// By NLopt, on the full outlines.
  Fit finish(const Placement& start);

 private:
  Pair pair_;
  Freedom freedom_;
  Cost closer_cost_;
  Cost full_cost_;
};

}  // namespace contourmatch::detail
