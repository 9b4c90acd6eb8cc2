// From whole-pixel regions to a valid polygon set: every ring is simple, no two rings cross or
// touch, and each hole lies in its own outer ring. The polygons keep the order of the regions.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "contourmatch/shape.hpp"
#include "trace/boundary.hpp"
#include "trace/edge_plane.hpp"

namespace contourmatch::detail {

/// A region, in the pixels of the plane that shows its edge.
struct TracedPart {
  Region region;
  std::shared_ptr<const EdgePlane> plane;
};

/// The parts' sub-pixel edges, in the picture's coordinates. They lie at `threshold` if it is
/// given, and otherwise halfway between the levels on their two sides. Where parts overlap, the
/// later one gives way: it keeps the largest piece of what is left to it, or is left out.
Shape outline_of(std::span<const TracedPart> parts, std::optional<double> threshold);

/// The same for the regions of a two-level mask, whose `size` may be unknown. Each gives one
/// polygon, so regions that overlap, as those of one mask never do, give polygons that overlap.
Shape outline_of_mask(std::span<const Region> regions, cv::Size size = {});

}  // namespace contourmatch::detail
