// What `read_file` gives, from memory.
#pragma once

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

Contents parse_contents(std::string bytes, const OutlineOptions& options);

/// The points stay as they are. They are not checked, and there may be none: the functions that use
/// a shape do that.
Contents contents_of_lists(std::vector<Path> lists, const OutlineOptions& options);

}  // namespace contourmatch::detail
