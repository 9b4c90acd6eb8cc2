// The words for an inspection that the text, the overlay and a lot's files share.
#pragma once

#include "present/outcomes.hpp"

namespace contourmatch::detail {

/// "PASS", "FAIL" or "NOT FOUND".
std::string verdict_word(PartVerdict verdict);
/// "2 defects, 1 of 3 circles out of tolerance"; empty for a part that was not found.
std::string findings_text(const Inspection& inspection);
/// With its sign.
std::string signed_length(double value, const Units& units);

}  // namespace contourmatch::detail
