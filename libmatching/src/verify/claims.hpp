#pragma once

#include <vector>

#include "contour/contour.hpp"
#include "refine/placement.hpp"

namespace contourmatch::detail {

/// The instances accepted so far. Each edge of a scene is evidence for one of them only.
class Claims {
 public:
  explicit Claims(const Contour& model) : model_(model) {}

  /// It claims the edges within `tolerance` of it.
  void add(const Placement& placement, double tolerance) {
    claims_.push_back({placement, tolerance});
  }

  /// The share of the model's `samples`, under `placement`, that lies on no instance.
  double unclaimed_share(std::span<const Sample> samples, const Placement& placement) const;

 private:
  struct Claim {
    Placement placement;
    double tolerance = 0;
  };

  const Contour& model_;
  std::vector<Claim> claims_;
};

}  // namespace contourmatch::detail
