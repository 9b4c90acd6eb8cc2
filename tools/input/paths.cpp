#include "input/paths.hpp"

#include <algorithm>
#include <cctype>

#include "contourmatch/files.hpp"

namespace contourmatch::tools {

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
  if (!outputs.output.empty()) {
    check_output(outputs.output, inputs, "--output");
  }
  if (outputs.overlay.empty()) {
    return;
  }
  check_output(outputs.overlay, inputs, "--overlay");
  if (const std::string format = extension_of(outputs.overlay);
      format != ".png" && format != ".svg") {
    throw OptionError(outputs.overlay + ": --overlay draws PNG or SVG; end it in .png or .svg");
  }
  try {
    check_output(outputs.overlay, {outputs.output}, "--overlay");
  } catch (const OptionError&) {
    throw OptionError(outputs.output + ": --output and --overlay name one file; give each its own");
  }
}

}  // namespace contourmatch::tools
