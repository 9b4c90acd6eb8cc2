#pragma once

#include <string_view>

#include "files/outlines/outline_builder.hpp"

namespace contourmatch::detail {

/// Adds the points of a CSV, TSV or whitespace table, or the geometries in its WKT column. A table
/// that can be read in two ways is an InputError that says how to settle it.
void read_table(std::string_view text, OutlineBuilder& builder);

}  // namespace contourmatch::detail
