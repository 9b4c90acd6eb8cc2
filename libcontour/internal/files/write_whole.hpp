#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace contourmatch::detail {

/// Makes `bytes` the file's content, or throws FileError and leaves the folder as it was. A link is
/// followed, a file that is replaced keeps its permissions, and a read-only one is refused. A
/// device or a pipe cannot be replaced, and is written to directly.
void write_whole(const std::filesystem::path& path, std::string_view bytes);

/// The same for content too large to hold: `produce` hands it to the sink piece by piece.
using Sink = std::function<void(std::string_view)>;
void write_whole(const std::filesystem::path& path,
                 const std::function<void(const Sink&)>& produce);

}  // namespace contourmatch::detail
