// Placements to refine from, found with no guess.
#pragma once

#include <vector>

#include "pose/placement.hpp"
#include "refine/pair.hpp"

namespace contourmatch::detail {

/// With the outlines' centroids together, the valleys of the cost over the angle: the `least`
/// deepest, and any that is nearly as deep as the first, up to `most`. The deepest comes first.
/// Hulls are swept by their support functions, with their Steiner points together.
std::vector<Fit> sweep_starts(const Pair& pair, const Freedom& freedom, std::size_t least,
                              std::size_t most);

/// Points of each outline, in its own frame.
struct Probes {
  Path moving;
  Path fixed;
  std::size_t outliers = 0;  ///< How many of the farthest do not count.
};

/// The same in finer steps and on the true outlines, for a few probes: the valleys of their root
/// mean square distance that lie under `ceiling`, the deepest first. Scale and handedness are
/// `like`'s.
/// The point `pivot` of the moving frame stays on that of the fixed one.
std::vector<Fit> fine_sweep(const Pair& pair, const Probes& probes, const Placement& like,
                            double ceiling, Point pivot = {});

/// From the deepest valley of the hulls' own sweep, NLopt minimises CMMR between them, with the
/// convex kernel in its inner loop.
Placement hull_start(const Pair& pair, const Freedom& freedom);

/// Starts spread over all that is allowed, for shapes so unlike that their centroids mislead.
std::vector<Placement> spread_starts(const Pair& pair, const Freedom& freedom);

}  // namespace contourmatch::detail
