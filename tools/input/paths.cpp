#include "input/paths.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "contourmatch/error.hpp"
#include "files/listing.hpp"

namespace contourmatch::tools {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path full = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? fs::path(path) : full;
}

/// Through links and other spellings too, and through a redirected standard input.
bool is_same_file(const std::string& output, const std::string& other) {
  std::error_code ignored;
  return fs::equivalent(output, other == "-" ? "/dev/stdin" : other, ignored) ||
         resolved(output) == resolved(other);
}

void check_output(std::string_view flag, const std::string& path,
                  const std::vector<std::string>& inputs) {
  if (path.empty()) {
    return;
  }
  check_writable(flag, path);
  if (std::ranges::any_of(inputs, [&](const auto& input) { return is_same_file(path, input); })) {
    throw OptionError(
        fmt::format("{}: {} would write over an input; choose another name", path, flag));
  }
}

}  // namespace

void check_writable(std::string_view flag, const std::string& path) {
  if (path == "-") {
    throw OptionError(
        fmt::format("{} needs a file's name, as standard output carries the result", flag));
  }
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    throw FileError(fmt::format("{}: this is a folder; give {} a file's name", path, flag));
  }
  const fs::path folder = resolved(path).parent_path() / "";
  if (!fs::exists(path, ignored) && access(folder.c_str(), W_OK) != 0) {
    throw FileError(fmt::format("{}: cannot write in its folder: {}; create it, or choose another",
                                path, std::strerror(errno)));
  }
}

void check_paths(const std::vector<std::string>& first, const std::vector<std::string>& second,
                 const Outputs& outputs) {
  std::vector<std::string> inputs = first;
  inputs.insert(inputs.end(), second.begin(), second.end());
  if (std::ranges::count(inputs, "-") > 1) {
    throw OptionError("standard input ('-') can be read only once; put the other shape in a file");
  }
  check_output("--overlay", outputs.overlay, inputs);
  check_output("--output", outputs.output, inputs);
  if (outputs.overlay.empty()) {
    return;
  }
  if (const std::string format = detail::extension_of(outputs.overlay);
      format != ".png" && format != ".svg") {
    throw OptionError(outputs.overlay + ": --overlay draws PNG or SVG; end it in .png or .svg");
  }
  if (!outputs.output.empty() && is_same_file(outputs.overlay, outputs.output)) {
    throw OptionError(outputs.output + ": --output and --overlay name one file; give each its own");
  }
}

}  // namespace contourmatch::tools
