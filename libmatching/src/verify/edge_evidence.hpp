#pragma once

#include "refine/edge_fit.hpp"
#include "verify/evidence.hpp"

namespace contourmatch::detail {

/// What a picture's edges say of a placement: each of the model's is seen, missing, out of view, or
/// contradicted by another edge.
Evidence edge_evidence(const EdgePair& pair, const Placement& placement, const Weighing& weighing);

/// Whether the scene is far more blurred there than the model is.
bool is_out_of_focus(const EdgePair& pair, const Placement& placement);

/// Adds what a model with no intensities to compare needs instead: whether the edges fit more
/// finely, and more often than chance has them.
void add_drawing_evidence(const EdgePair& pair, const Placement& placement, Evidence& evidence);

}  // namespace contourmatch::detail
