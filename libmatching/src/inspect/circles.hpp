// The reference's round rings, measured on the part.
#pragma once

#include "contourmatch/inspect.hpp"
#include "inspect/deviations.hpp"
#include "inspect/elastic.hpp"

namespace contourmatch::detail {

/// `shape` is the reference that was sampled, and `noise` how far its edges may stray from a
/// circle. A ring that is mostly not judged is left out. `pose` leads from the reference to the
/// bent part.
std::vector<Circle> measure_circles(const Shape& shape, double noise, const Comparison& comparison,
                                    const ElasticField& field, const Pose& pose, Range tolerance);

}  // namespace contourmatch::detail
