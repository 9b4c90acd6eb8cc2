// From the samples that lie outside the tolerance to defects, each of one kind.
#pragma once

#include <functional>

#include "contourmatch/inspect.hpp"
#include "inspect/deviations.hpp"

namespace contourmatch::detail {

/// Stretches of one sign that lie within `join` of each other are one defect. `to_part` leads from
/// the comparison's frame, which is the reference's, to the part's. The samples of a whole ring,
/// which have no edge to deviate from, are given the depth of their defect.
std::vector<Defect> find_defects(Comparison& comparison, double join, double min_length,
                                 const std::function<Point(Point)>& to_part);

}  // namespace contourmatch::detail
