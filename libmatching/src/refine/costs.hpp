// The smooth costs of a placement, from the roughest and quickest to the exact. Each is a weighted
// mean of the loss over both outlines, and keeps references to them.
#pragma once

#include "refine/pair.hpp"
#include "refine/quadratic.hpp"

namespace contourmatch::detail {

/// On the two distance fields.
Cost field_cost(const Pair& pair, const Loss& loss);

/// CMMR between the filled hulls, over their vertex count, by the pair's convex kernel.
Cost hull_cost(const Pair& pair);

/// Symmetric point-to-line ICP (Censi, 2008), on at most `count` points of each outline: vertices
/// for CMMR, else even samples.
Cost icp_cost(const Pair& pair, std::size_t count, const Loss& loss);

/// ICP with Tukey's loss, on `samples` of the model alone, for a scene that holds much else. A
/// sample counts only where the scene's edge faces the same way, or the opposite way if `inverted`.
Cost robust_icp_cost(std::span<const Sample> samples, const Contour& model, const Contour& scene,
                     bool inverted, double cutoff);

}  // namespace contourmatch::detail
