#pragma once

#include <string_view>

#include "files/outlines/outline_builder.hpp"

namespace contourmatch::detail {

/// Whether the text begins as a geometry in WKT or EWKT does, and not merely with a type's name.
bool looks_like_wkt(std::string_view text);

/// Adds the one or more geometries of a text that begins on `first_line` of its file. Z and M are
/// ignored, empty members skipped, and arcs replaced by chords.
void read_wkt(std::string_view text, OutlineBuilder& builder, std::size_t first_line = 1);

}  // namespace contourmatch::detail
