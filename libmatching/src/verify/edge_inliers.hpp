// Which of a model's edges a picture really has.
#pragma once

#include "refine/correspondence.hpp"
#include "refine/edge_fit.hpp"
#include "verify/inliers.hpp"

namespace contourmatch::detail {

struct EdgeInliers : Inliers {
  std::vector<Correspondence> correspondences;  ///< One for each seen sample.
  double in_view = 1;                           ///< The share that lies within the frame.
  double agreement = 0;  ///< Coverage, less for each distance as Tukey's loss has it.
};

/// An edgel is seen if its edge lies within `tolerance`, and so does a neighbour's: an edge that
/// merely crosses does not count. Probes have no neighbours, and so are not taken
/// `in_runs`. Shares are by weight.
EdgeInliers find_inliers(const EdgeFit& fit, double tolerance, bool in_runs = true);

}  // namespace contourmatch::detail
