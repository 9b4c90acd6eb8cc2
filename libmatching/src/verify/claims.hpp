#pragma once

#include <vector>

#include "contour/contour.hpp"
#include "refine/placement.hpp"

namespace contourmatch::detail {

/// The instances accepted so far. Each edge of a scene is evidence for one of them only.
class Claims {
 public:
  /// A placement that an instance `covers` has nothing of its own, unless it has the share
  /// `least_on_top`.
  explicit Claims(const Contour& model, double least_on_top = 0)
      : model_(model), least_on_top_(least_on_top) {}

  /// It claims the edges within `tolerance` of it.
  void add(const Placement& placement, double tolerance) {
    claims_.push_back({placement, tolerance});
  }

  /// The share of the model's `samples`, under `placement`, that lies on no instance.
  double unclaimed_share(std::span<const Sample> samples, const Placement& placement) const;

  /// Whether the model's centre, under `placement`, lies within an instance's convex hull.
  bool covers(const Placement& placement) const;

 private:
  struct Claim {
    Placement placement;
    double tolerance = 0;
  };

  const Contour& model_;
  double least_on_top_;
  std::vector<Claim> claims_;
};

}  // namespace contourmatch::detail
