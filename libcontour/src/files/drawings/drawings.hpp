// The readers of drawings. Neither opens anything that a file refers to.
#pragma once

#include <string_view>

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

/// `bytes` are a binary file as it is, or decoded text.
Contents read_dxf(std::string_view bytes, const OutlineOptions& options);

Contents read_svg(std::string_view text, const OutlineOptions& options);

}  // namespace contourmatch::detail
