// A best pose always exists, so a forgotten option would otherwise look like a success.
#pragma once

#include <optional>

#include "contourmatch/match.hpp"
#include "contourmatch/warning.hpp"

namespace contourmatch::detail {

/// A warning if `result` fits poorly, which names the option that would mend it. A poor fit is
/// matched again, with scale and with mirror images allowed; a good one costs nothing. The monitor
/// is never called.
std::optional<Warning> diagnose_misfit(const Model& moving, const Model& fixed,
                                       const MatchOptions& options, const Match& result);

}  // namespace contourmatch::detail
