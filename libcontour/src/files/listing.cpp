#include "files/listing.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <set>

#include "contourmatch/error.hpp"

namespace contourmatch::detail {
namespace {

namespace fs = std::filesystem;

// Not ".txt": a gallery's README.txt is no broken outline.
constexpr auto shape_extensions = std::to_array<std::string_view>(
    {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".pbm", ".pgm", ".ppm", ".pnm", ".gif",
     ".webp", ".wkt", ".ewkt", ".csv", ".tsv", ".json", ".geojson"});

std::vector<std::string> files_in(const std::string& folder) {
  std::vector<std::string> files;
  try {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      std::error_code broken_link;
      if (entry->path().filename().string().starts_with('.')) {
        entry.disable_recursion_pending();
      } else if (entry->is_regular_file(broken_link) || broken_link) {
        files.push_back(entry->path().string());
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw FileError(folder + ": cannot list the folder: " + error.code().message());
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

std::string extension_of(const std::string& path) {
  std::string extension = fs::path(path).extension().string();
  for (char& c : extension) {
    c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  return extension;
}

std::vector<ListedFile> list_files(const std::vector<std::string>& files_and_folders) {
  std::vector<ListedFile> files;
  std::set<fs::path> listed;
  const auto add = [&](const std::string& path, bool is_stray) {
    std::error_code ignored;
    if (listed.insert(fs::absolute(path, ignored).lexically_normal()).second) {
      files.push_back({path, is_stray});
    }
  };
  for (const std::string& name : files_and_folders) {
    if (std::error_code ignored; !fs::is_directory(name, ignored)) {
      add(name, false);
      continue;
    }
    for (const std::string& path : files_in(name)) {
      add(path, std::ranges::count(shape_extensions, extension_of(path)) == 0);
    }
  }
  return files;
}

}  // namespace contourmatch::detail
