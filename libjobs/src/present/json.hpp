#pragma once

#include "present/outcomes.hpp"

namespace contourmatch::detail {

/// One line. Numbers read back to the same double, and those that are not finite are null. Bytes of
/// a name that are not UTF-8 become U+FFFD.
std::string json_of(const Outcome& outcome, const Warnings& warnings, Spelling spelling);

}  // namespace contourmatch::detail
