// The files of a gallery, as the command and the Python package both list them.
#pragma once

#include <string>
#include <vector>

namespace contourmatch::detail {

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

}  // namespace contourmatch::detail
