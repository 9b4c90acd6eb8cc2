#include "input/paths.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "contourmatch/files.hpp"

namespace contourmatch::tools {
namespace {

void require_extension(const std::string& path, std::string_view rule,
                       std::initializer_list<std::string_view> extensions) {
  if (!path.empty() && std::ranges::count(extensions, extension_of(path)) == 0) {
    throw OptionError(
        fmt::format("{}: {}; end it in {}", path, rule, fmt::join(extensions, " or ")));
  }
}

}  // namespace

std::string extension_of(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension().string();
  std::ranges::transform(extension, extension.begin(), [](unsigned char letter) {
    return static_cast<char>(std::tolower(letter));
  });
  return extension;
}

void check_paths(const std::vector<std::string>& first, const std::vector<std::string>& second,
                 const Outputs& outputs) {
  std::vector<std::string> inputs = first;
  inputs.insert(inputs.end(), second.begin(), second.end());
  if (std::ranges::count(inputs, "-") > 1) {
    throw OptionError("standard input ('-') can be read only once; put the other shape in a file");
  }
  std::vector<std::pair<std::string, std::string>> written;
  for (const auto& [option, path] : {std::pair("--output", outputs.output),
                                     {"--overlay", outputs.overlay},
                                     {"--csv", outputs.csv},
                                     {"--report", outputs.report}}) {
    if (path.empty()) {
      continue;
    }
    check_output(path, inputs, option);
    for (const auto& [other_option, other] : written) {
      try {
        check_output(path, {other}, option);
      } catch (const OptionError&) {
        throw OptionError(fmt::format("{}: {} and {} name one file; give each its own", other,
                                      other_option, option));
      }
    }
    written.emplace_back(option, path);
  }
  // A forgotten name would otherwise take the next file, and replace it.
  require_extension(outputs.overlay, "--overlay draws PNG or SVG", {".png", ".svg"});
  require_extension(outputs.csv, "--csv writes a table", {".csv"});
  require_extension(outputs.report, "--report writes HTML", {".html", ".htm"});
}

}  // namespace contourmatch::tools
