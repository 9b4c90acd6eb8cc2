// A best pose always exists, so a forgotten option would otherwise look like a success.
#pragma once

#include <optional>
#include <string>

#include "contourmatch/match.hpp"

namespace contourmatch::detail {

/// A warning if `result` fits poorly, which names the option that would mend it. A poor fit is
/// matched again, with scale and with mirror images allowed; a good one costs nothing.
std::optional<std::string> diagnose_misfit(const Model& moving, const Model& fixed,
                                           const MatchOptions& options, const Match& result);

}  // namespace contourmatch::detail
