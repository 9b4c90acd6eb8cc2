#pragma once

#include <string_view>

#include "files/outlines/outline_builder.hpp"

namespace contourmatch::detail {

/// Adds the points of a CSV, TSV or whitespace table.
void read_table(std::string_view text, OutlineBuilder& builder);

}  // namespace contourmatch::detail
