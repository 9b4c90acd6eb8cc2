// Each metric of distance.hpp, put together from its two directions.
#pragma once

#include "contourmatch/distance.hpp"
#include "outline/direction.hpp"
#include "outline/frame.hpp"

namespace contourmatch::detail {

OutlineIndex index_in(const Frame& frame, const Shape& shape);

/// Two shapes, indexed in one frame. For `min_vertex`, the indexes hold only their vertices.
struct IndexedPair {
  const Frame& frame;
  const OutlineIndex& a;
  const OutlineIndex& b;
  const DistanceOptions& options;

  Distance distance() const;
  bool within(double tolerance) const;
};

}  // namespace contourmatch::detail
