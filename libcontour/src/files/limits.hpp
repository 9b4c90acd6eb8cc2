// Sizes past which a file is refused before memory is taken for it. All lie above real use.
#pragma once

#include <cstddef>
#include <cstdint>

namespace contourmatch::detail {

/// The largest area-scan sensors have a little under this.
inline constexpr std::uint64_t max_pixels = 250'000'000;

/// Ten million, with room for the vertices that are repeated to close rings.
inline constexpr std::size_t max_vertices = 10'500'000;

/// Of brackets in WKT and JSON. A collection of GeoJSON multipolygons has eight levels.
inline constexpr std::size_t max_nesting = 64;

/// Of a drawing's groups, blocks and references. Illustrator nests a few dozen groups.
inline constexpr std::size_t max_drawing_depth = 256;

/// Of the elements that a drawing's blocks or references expand to.
inline constexpr double max_drawing_elements = 5e6;

/// Of a text or a pipe, which is read whole: about 200 bytes for each of `max_vertices`.
inline constexpr std::uint64_t max_whole_bytes = 2'000'000'000;

}  // namespace contourmatch::detail
