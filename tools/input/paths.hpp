// What can be told from the names on the command line, before any work is done.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace contourmatch::tools {

/// The files that a run will write. An empty name stands for none.
struct Outputs {
  std::string overlay;
  std::string output;
};

/// Refuses a file, given with `flag`, that plainly cannot be written.
void check_writable(std::string_view flag, const std::string& path);

/// Refuses standard input named twice, an output that would replace an input or the other output,
/// and an output that plainly cannot be written.
void check_paths(const std::vector<std::string>& first, const std::vector<std::string>& second,
                 const Outputs& outputs);

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

struct ListedFile {
  std::string path;
  /// It lies in a folder and its name promises no shape, so it is no fault if it holds none.
  bool is_stray = false;
};

/// The files named, and those at any depth in the folders named that are not hidden. Each comes
/// once, and a folder's come sorted.
std::vector<ListedFile> list_files(const std::vector<std::string>& files_and_folders);

}  // namespace contourmatch::tools
