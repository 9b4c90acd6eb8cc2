// Each job's result for a person to read.
#pragma once

#include "present/outcomes.hpp"

namespace contourmatch::detail {

std::string text_of(const MatchOutcome& outcome);
std::string text_of(const FindOutcome& outcome);
std::string text_of(const TeachOutcome& outcome);
std::string text_of(const InspectOutcome& outcome);
std::string text_of(const DistanceOutcome& outcome);
std::string text_of(const SearchOutcome& outcome);
std::string text_of(const ExtractOutcome& outcome);
std::string text_of(const CalibrateOutcome& outcome);

/// What was read, and how long each step took.
std::vector<std::string> details_of(const Outcome& outcome);

/// "1 part, 2 holes, 300 vertices".
std::string census_text(const Shape& shape);

}  // namespace contourmatch::detail
