#pragma once

#include <string>
#include <string_view>

#include "contourmatch/network.hpp"

namespace contourmatch::detail {

/// Does what `read_network` does, from the content of a file. Every error begins with `name`.
Network parse_network(std::string_view bytes, const std::string& name);

}  // namespace contourmatch::detail
