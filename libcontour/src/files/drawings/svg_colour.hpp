#pragma once

#include <string>
#include <string_view>

namespace contourmatch::detail {

/// One spelling for each colour: "#rrggbb" for hexadecimal, rgb() and the commonest names, and
/// otherwise the text in lower case.
std::string plain_colour(std::string_view text);

/// Whether a plain colour is as light as paper.
bool is_light_colour(std::string_view colour);

}  // namespace contourmatch::detail
