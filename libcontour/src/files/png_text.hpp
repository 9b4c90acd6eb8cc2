// PNG's text chunks. libpng would drop a damaged one in silence.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "files/source.hpp"

namespace contourmatch::detail {

/// The keyword of a saved model's chunk.
inline constexpr std::string_view model_keyword = "contourmatch";

/// The text under `keyword`; none if there is none, or this is no PNG. A wrong checksum is an
/// InputError.
std::optional<std::string> png_text(Source& source, std::string_view keyword);

/// `png` with one more text, which must be ASCII.
std::string with_png_text(std::string png, std::string_view keyword, std::string_view text);

}  // namespace contourmatch::detail
