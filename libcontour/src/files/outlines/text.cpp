#include "files/outlines/text.hpp"

#include <fast_float/fast_float.h>

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "contourmatch/error.hpp"

namespace contourmatch::detail {
namespace {

using namespace std::string_view_literals;

constexpr char dos_end_of_file = '\x1A';

/// The name of the encoding, if it is UTF-16 or UTF-32. Without a byte-order mark, the zero bytes
/// of the first two characters tell, as an outline begins in ASCII.
const char* wide_encoding(std::string_view bytes) {
  std::string zeros(bytes.substr(0, 4));
  std::transform(zeros.begin(), zeros.end(), zeros.begin(), [](char c) { return c ? 'x' : '0'; });
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return "UTF-32BE";
  }
  if (bytes.starts_with("\xFF\xFE") || zeros == "x0x0") {
    return "UTF-16LE";
  }
  return bytes.starts_with("\xFE\xFF") || zeros == "0x0x" ? "UTF-16BE" : nullptr;
}

/// Nothing if the bytes are not valid in the encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    return std::nullopt;
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 1 << 16> block;
  char* input = bytes.data();
  for (std::size_t left = bytes.size(); left > 0;) {
    char* output = block.data();
    std::size_t room = block.size();
    if (iconv(converter.get(), &input, &left, &output, &room) == SIZE_MAX && errno != E2BIG) {
      return std::nullopt;
    }
    text.append(block.data(), output);
  }
  return text;
}

std::string any_to_utf8(std::string bytes, const std::string& code_page) {
  if (const char* encoding = wide_encoding(bytes)) {
    if (std::optional<std::string> text = to_utf8(bytes, encoding)) {
      return std::move(*text);
    }
    throw InputError("is cut off or damaged: it begins as " + std::string(encoding) +
                     " text but does not go on so; save it again");
  }
  if (std::all_of(bytes.begin(), bytes.end(), is_ascii)) {
    return bytes;
  }
  // Every code page spells numbers in ASCII, so taking the wrong one only garbles a label. The
  // exception is an East Asian character whose second byte is that of JSON's backslash.
  const auto hides_backslash = [](char a, char b) { return !is_ascii(a) && b == '\\'; };
  std::vector<const char*> encodings =
      std::adjacent_find(bytes.begin(), bytes.end(), hides_backslash) == bytes.end()
          ? std::vector{"UTF-8", "CP1252", "ISO-8859-1"}
          : std::vector{"UTF-8", "CP932", "GBK", "ISO-8859-1"};
  if (!code_page.empty()) {
    encodings.insert(encodings.begin() + 1, code_page.c_str());
  }
  for (const char* encoding : encodings) {
    if (std::optional<std::string> text = to_utf8(bytes, encoding)) {
      return std::move(*text);
    }
  }
  return bytes;
}

/// The ASCII letter, digit, point or minus that East Asian keyboards type in full width, or zero.
/// Unicode keeps them in ASCII's order from U+FF00 on, which is EF BC 80 in UTF-8.
char narrow(std::string_view text) {
  if (text.size() < 3 || (!text.starts_with("\xEF\xBC") && !text.starts_with("\xEF\xBD"))) {
    return 0;
  }
  const auto c = static_cast<char>(' ' + (text[1] & 1) * 64 + (text[2] & 0x3F));
  return is_letter(c) || is_digit(c) || c == '.' || c == '-' ? c : '\0';
}

/// Each replacement is no longer than what it replaces, so the text is rewritten in place.
void make_plain(std::string& text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> replacements{{
      {"\r\r\n", "\n"},  // Python's csv module on Windows.
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\uFEFF", ""},  // A byte-order mark, also where two files were joined.
      {"\u200B", ""},  // Zero-width space.
      {"\u00A0", " "},
      {"\u2009", " "},
      {"\u202F", " "},
      {"\u2013", "-"},
      {"\u2212", "-"},
  }};
  auto output = text.begin();
  for (std::string_view rest = text; !rest.empty();) {
    if (is_ascii(rest.front()) && rest.front() != '\r') {
      *output++ = rest.front();
      rest.remove_prefix(1);
      continue;
    }
    const auto* found =
        std::find_if(replacements.begin(), replacements.end(),
                     [&](const auto& pair) { return rest.starts_with(pair.first); });
    if (found != replacements.end()) {
      output = std::copy(found->second.begin(), found->second.end(), output);
      rest.remove_prefix(found->first.size());
    } else {
      const char narrowed = narrow(rest);
      *output++ = narrowed != 0 ? narrowed : rest.front();
      rest.remove_prefix(narrowed != 0 ? 3 : 1);
    }
  }
  text.erase(output, text.end());
}

/// Text that was copied from Markdown may still have its fence. The lines keep their numbers.
std::string without_code_fence(std::string text) {
  constexpr std::string_view fence = "```";
  if (text.starts_with(fence) && trim(text).ends_with(fence)) {
    text.erase(text.rfind(fence));
    text.erase(0, text.find('\n'));
  }
  return text;
}

bool is_control(char c) {
  return is_ascii(c) && c < ' ';
}

}  // namespace

bool looks_like_text(std::string_view head) {
  // One byte in ten of compressed data is a control code. In text, a label may have a stray one.
  constexpr std::size_t bytes_per_stray = 25;
  const std::size_t strays =
      std::count_if(head.begin(), head.end(), [](char c) { return is_control(c) && !is_space(c); });
  return wide_encoding(head) != nullptr || strays <= 2 + head.size() / bytes_per_stray;
}

std::string decode_text(std::string bytes, const std::string& code_page) {
  std::string text = any_to_utf8(std::move(bytes), code_page);
  make_plain(text);
  if (text.ends_with(dos_end_of_file)) {
    text.pop_back();
  }
  return without_code_fence(std::move(text));
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_space(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](char c) { return is_letter(c) ? static_cast<char>(c | 0x20) : c; });
  return lower;
}

bool is_one_of(std::string_view word, std::string_view choices) {
  while (!choices.empty()) {
    const std::string_view choice = choices.substr(0, choices.find(' '));
    if (choice == word) {
      return true;
    }
    choices.remove_prefix(std::min(choices.size(), choice.size() + 1));
  }
  return false;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = fast_float::from_chars(text.data(), end, value);
  if (error == std::errc::invalid_argument || stop != end) {
    return std::nullopt;
  }
  return value;  // One that is out of range is zero or infinite.
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t max_length = 40;
  std::size_t length = std::min(text.size(), max_length);
  const auto continues_character = [](char c) { return (c & 0xC0) == 0x80; };
  while (length > 0 && length < text.size() && continues_character(text[length])) {
    --length;
  }
  std::string shown(text.substr(0, length));
  // A backquote would mark the name of an option.
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return is_control(c) || c == '`'; }, ' ');
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

void fail_at(std::size_t line, const std::string& message) {
  throw InputError("line " + std::to_string(line) + ": " + message);
}

}  // namespace contourmatch::detail
