#pragma once

#include <string>
#include <string_view>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {

/// Cuts WKT into tokens: a sign of punctuation, or the word or number between two of them.
class WktScanner {
 public:
  WktScanner(std::string_view text, std::size_t first_line) : rest_(text), line_(first_line) {
    advance();
  }

  /// Empty at the end of the text.
  std::string_view token() const { return token_; }
  std::size_t line() const { return line_; }

  void advance() {
    skip_spaces_and_comments();
    std::size_t length = 0;
    while (length < rest_.size() && !is_space(rest_[length]) && !is_punctuation(rest_[length])) {
      ++length;
    }
    token_ = rest_.substr(0, length == 0 ? 1 : length);
    rest_.remove_prefix(token_.size());
  }

  /// Passes the token if it is `expected`, which is given in lower case.
  bool accept(std::string_view expected) {
    const bool found = token_.size() == expected.size() && lower_case(token_) == expected;
    if (found) {
      advance();
    }
    return found;
  }

  [[noreturn]] void fail_expecting(const std::string& expected) const {
    fail_at(line_, token_.empty()
                       ? "the WKT is cut off where " + expected + " should follow; save it again"
                       : "the WKT has " + excerpt(token_) + " where it needs " + expected);
  }

 private:
  static bool is_punctuation(char c) {
    return c == '(' || c == ')' || c == ',' || c == ';' || c == '=' || c == '"' || c == '\'';
  }

  void skip_spaces_and_comments() {
    std::size_t line = line_;
    bool in_comment = false;
    for (; !rest_.empty(); rest_.remove_prefix(1)) {
      in_comment = rest_.front() == '#' || (in_comment && rest_.front() != '\n');
      if (!in_comment && !is_space(rest_.front())) {
        line_ = line;
        return;
      }
      line += rest_.front() == '\n' ? 1 : 0;
    }
  }

  std::string_view rest_;
  std::string_view token_;
  std::size_t line_;
};

}  // namespace contourmatch::detail
