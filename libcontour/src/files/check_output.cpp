#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "contourmatch/files.hpp"

namespace contourmatch {
namespace {

std::filesystem::path resolved(const std::filesystem::path& path) {
  std::error_code error;
  const auto full =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return error ? path : full;
}

/// Through links and other spellings too, and through a redirected standard input.
bool is_same_file(const std::filesystem::path& output, const std::string& other) {
  std::error_code ignored;
  return std::filesystem::equivalent(output, other == "-" ? "/dev/stdin" : other, ignored) ||
         resolved(output) == resolved(other);
}

}  // namespace

void check_output(const std::filesystem::path& path, const std::vector<std::string>& inputs,
                  std::string_view option) {
  const std::string name = path.string();
  const std::string called(option);
  if (path == "-") {
    throw OptionError(called + " needs a file's name, as standard output carries the result");
  }
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw FileError(name + ": this is a folder; give " + called + " a file's name");
  }
  if (!std::filesystem::exists(path, ignored) &&
      access((resolved(path).parent_path() / "").c_str(), W_OK) != 0) {
    throw FileError(name + ": cannot write in its folder: " +
                    std::generic_category().message(errno) + "; create it, or choose another");
  }
  if (std::ranges::any_of(inputs, [&](const auto& input) { return is_same_file(path, input); })) {
    throw OptionError(name + ": " + called + " would write over an input; choose another name");
  }
}

}  // namespace contourmatch
