// A lot as CSV (RFC 4180): a row for each part and characteristic.
#pragma once

#include <span>
#include <string>

#include "contourmatch/inspect.hpp"

namespace contourmatch::detail {

inline constexpr std::string_view table_header =
    "part,characteristic,nominal,measured,low,high,verdict,reference_x,reference_y,note\r\n";

/// A part's own row, whose `note` has its warnings or its error.
std::string verdict_row(const std::string& part, std::string_view verdict, const std::string& note);

/// `numbers` has the number of each of the inspection's circles in the lot.
std::string characteristic_rows(const std::string& part, const Inspection& inspection,
                                Range tolerance, std::span<const std::size_t> numbers);

}  // namespace contourmatch::detail
