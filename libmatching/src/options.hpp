#pragma once

#include <string_view>

#include "contourmatch/match.hpp"
#include "refine/pair.hpp"
#include "support/context.hpp"

namespace contourmatch::detail {

/// Throws OptionError with `message` if `condition` holds.
void refuse_if(bool condition, const char* message);

/// Throws OptionError for an option that is out of range, or has no meaning beside another.
void validate(const MatchOptions& options);

/// Throws OptionError unless the point, called `name`, is absent or finite.
void validate_point(const std::optional<Point>& point, std::string_view name);
void validate_guess(const Guess& guess);

/// The context of a match. Its time limit runs from now, and it must not outlive the options.
Context context_of(const MatchOptions& options);

/// The placements that a motion allows, with no further limit. Not for Motion::line.
Freedom freedom_of(Motion motion, bool mirror);

/// The placements of `pair` that valid options allow.
Freedom freedom_of(const MatchOptions& options, const Pair& pair);

}  // namespace contourmatch::detail
