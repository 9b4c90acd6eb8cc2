// The smooth costs of a placement, from the roughest and quickest to the exact. Each is a weighted
// mean of the loss over both outlines, and keeps references to them.
#pragma once

#include "convex/kernel.hpp"
#include "refine/pair.hpp"
#include "refine/quadratic.hpp"

namespace contourmatch::detail {

/// On the two distance fields.
Cost field_cost(const Pair& pair, const Loss& loss);

/// CMMR between the filled hulls, over their vertex count, by the pair's convex kernel.
class HullCost {
 public:
  explicit HullCost(const Pair& pair) : pair_(pair) {}

  Quadratic operator()(const Placement& placement);
  /// The value alone, which takes little more than the kernel's own time.
  double value(const Placement& placement);

 private:
  /// Projects each hull on the other. Gives the placement without its mirroring, which the moving
  /// hull takes on instead.
  Placement project_both(Placement placement);
  double weight() const;

  Pair pair_;
  const ConvexPolygon* moving_ = nullptr;
  Offsets forward_;
  Offsets backward_;
};

/// Symmetric point-to-line ICP (Censi, 2008), on at most `count` points of each outline: vertices
/// for CMMR, else even samples.
Cost icp_cost(const Pair& pair, std::size_t count, const Loss& loss);

/// ICP with Tukey's loss, on `samples` of the model alone, for a scene that holds much else. A
/// sample counts only where the scene's edge faces the same way, or the opposite way if `inverted`.
Cost robust_icp_cost(std::span<const Sample> samples, const Contour& model, const Contour& scene,
                     bool inverted, double cutoff);

}  // namespace contourmatch::detail
