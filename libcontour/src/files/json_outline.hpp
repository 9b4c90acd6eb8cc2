#pragma once

#include <string_view>

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

/// Whether the text begins with an object or an array, and not with a title such as "[Outline]".
bool looks_like_json(std::string_view text);

/// The shape in UTF-8 text that is GeoJSON, a LabelMe annotation or lists of points, or a sequence
/// of these. Throws InputError, with the line.
Contents parse_json_outline(std::string_view text, const OutlineOptions& options);

}  // namespace contourmatch::detail
