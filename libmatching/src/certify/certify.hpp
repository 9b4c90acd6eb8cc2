#pragma once

#include "certify/branch_and_bound.hpp"
#include "refine/refiner.hpp"

namespace contourmatch::detail {

/// What a proof has to show.
struct Goal {
  double gap = 0.01;
  std::optional<double>
      tolerance;  ///< Of a Hausdorff distance: the search ends once it is decided.
};

/// Proves a lower bound over all of the refiner's freedom, and improves on `incumbent` where it
/// can. The incumbent's score is exact. `claimed` is the score of a tie that the caller would
/// rather report: the bound is raised to certify that too, unless that would cost much more.
Proof certify(Refiner& refiner, const Fit& incumbent, double claimed, const Goal& wanted,
              Context& context);

/// Branch and bound for a better fit alone, over a fixed number of boxes.
Fit improve_by_branching(Refiner& refiner, const Fit& incumbent, std::size_t box_budget);

/// The least lower bound that certifies `score` within `gap`. Both are lengths.
double certifying_bound(const Pair& pair, double gap, double score);

/// Whether a value of the pair's metric is certified by a lower bound on it.
bool closes_gap(const Pair& pair, double gap, double value, double lower_bound);

/// Boxes with the shifts of `shifts` and the angles of `freedom`, or only one period of those where
/// that costs under `spare`. The cost is added to `allowance`.
std::vector<PoseBox> root_boxes(const Pair& pair, Freedom freedom, const PoseBox& shifts,
                                double score, double spare, double& allowance);

}  // namespace contourmatch::detail
