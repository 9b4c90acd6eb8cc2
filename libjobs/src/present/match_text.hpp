#pragma once

#include <string>

#include "contourmatch/match.hpp"
#include "text/text.hpp"

namespace contourmatch::detail {

/// A value of `metric`: a length, but for `cmmr`, which is a sum of squares.
std::string metric_value(Metric metric, double value, const Units& units);

/// The pose, the fit, the ties, the proof and the verdict, a row each where there is one to tell.
std::string match_text(const Match& match, const MatchOptions& options, const Units& moving,
                       const Units& fixed, bool has_y_up);

}  // namespace contourmatch::detail
