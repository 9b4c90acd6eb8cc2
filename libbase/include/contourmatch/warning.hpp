// A doubt about an input or a result. It gives the cause and, where there is one, the mend.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace contourmatch {

/// How the options that a warning names are written.
enum class Spelling {
  keywords,  ///< As `min_area`, for C++ and Python.
  flags,     ///< As --min-area, for the command.
};

class Warning {
 public:
  /// `words` names options in backquotes, and has a {} for each of `values`. Those are shown as
  /// they are, so that a file's name is never taken for an option.
  Warning(std::string code, std::string_view words, const std::vector<std::string>& values = {});

  /// One word for each kind of warning, such as "outline-in-doubt". It stays in later releases,
  /// where the text may not.
  const std::string& code() const { return code_; }
  const std::string& text(Spelling spelling = Spelling::keywords) const {
    return spelling == Spelling::flags ? with_flags_ : with_keywords_;
  }
  /// The same, begun with the name of what it is about.
  Warning about(const std::string& name) const;

  friend bool operator==(const Warning&, const Warning&) = default;

 private:
  std::string code_;
  std::string with_keywords_;
  std::string with_flags_;
};

using Warnings = std::vector<Warning>;

/// The text of each, with keywords.
std::vector<std::string> texts_of(const Warnings& warnings);

}  // namespace contourmatch
