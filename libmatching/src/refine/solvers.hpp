// Local minimisation. `radius` is the moved shape's, which turns angles into lengths. Each solver
// gives the best allowed placement that it has evaluated, so never one worse than its start.
#pragma once

#include "refine/pair.hpp"
#include "refine/quadratic.hpp"

namespace contourmatch::detail {

struct Effort {
  int evaluations;
  double resolution;  ///< Stop at a step that is shorter than this.
};

/// Damped Gauss-Newton steps (Marquardt, 1963). They need no line search, so they suit the rough
/// costs, which jump.
Fit levenberg_marquardt(const Cost& cost, const Placement& start, const Freedom& freedom,
                        double radius, const Effort& effort);

/// NLopt's SLSQP, to convergence, on the analytic gradient.
Fit polish(const Cost& cost, const Placement& start, const Freedom& freedom, double radius);

/// Minimises the exact Hausdorff distance, with its worst points as SLSQP's constraints.
Fit minimax(const Pair& pair, const Placement& start, const Freedom& freedom);

}  // namespace contourmatch::detail
