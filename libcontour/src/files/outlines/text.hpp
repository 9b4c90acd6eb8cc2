// What the readers of all text formats share. Nothing here depends on the locale.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace contourmatch::detail {

/// Whether a file that begins with `head` can be text in an encoding that `decode_text` knows.
bool looks_like_text(std::string_view head);

/// From UTF-8, UTF-16, UTF-32 or a Windows code page, with any line ends, to UTF-8 with "\n". The
/// spaces and minus signs of word processors, and full-width digits and letters, become plain ones.
/// `code_page` is iconv's name for one that the file declares.
std::string decode_text(std::string bytes, const std::string& code_page = {});

constexpr bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

constexpr bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

/// `choices` are separated by spaces.
bool is_one_of(std::string_view word, std::string_view choices);

/// The value of a text that is one number with a decimal point, "nan" and "inf" included.
std::optional<double> parse_number(std::string_view text);

/// A piece of a file in quotes, made short and printable for a message.
std::string excerpt(std::string_view text);

/// Throws InputError.
[[noreturn]] void fail_at(std::size_t line, const std::string& message);

}  // namespace contourmatch::detail
