#pragma once

#include "contourmatch/files.hpp"
#include "files/source.hpp"

namespace contourmatch::detail {

/// Tells the format from the content, and reads it. Errors leave the file's name to the caller.
Contents read_contents(Source source, const OutlineOptions& options);

}  // namespace contourmatch::detail
