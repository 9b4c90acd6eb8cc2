// Whether a partial match of points could be chance: its number of false alarms (Desolneux, Moisan
// and Morel, 2000).
#pragma once

#include "contourmatch/match.hpp"

namespace contourmatch::detail {

/// The logarithm of how many of all the allowed poses would pair as many points as closely, if the
/// fixed points lay at random and as densely as they do. `spacing` is their median distance to the
/// nearest neighbour.
double log_false_alarms(const Model& moving, const Model& fixed, double spacing,
                        const MatchOptions& options, const Match& result);

}  // namespace contourmatch::detail
