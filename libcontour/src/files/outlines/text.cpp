#include "files/outlines/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <limits>
#include <memory>
#include <utility>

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

bool is_ascii(char c) {
  return static_cast<unsigned char>(c) < 0x80;
}

std::string to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) {
    if (std::optional<std::string> text = to_utf8(bytes, encoding)) {
      return std::move(*text);
    }
    throw InputError("is cut off or damaged: it begins as " + std::string(encoding) +
                     " text but does not go on so; save it again");
  }
  if (!std::all_of(bytes.begin(), bytes.end(), is_ascii)) {
    // Every code page spells numbers in ASCII, so taking the wrong one can only garble a label.
    for (const char* encoding : {"UTF-8", "CP1252", "ISO-8859-1"}) {
      if (std::optional<std::string> text = to_utf8(bytes, encoding)) {
        return std::move(*text);
      }
    }
  }
  return bytes;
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
    const auto* found = replacements.end();
    if (rest.front() == '\r' || !is_ascii(rest.front())) {
      found = std::find_if(replacements.begin(), replacements.end(),
                           [&](const auto& pair) { return rest.starts_with(pair.first); });
    }
    if (found == replacements.end()) {
      *output++ = rest.front();
      rest.remove_prefix(1);
    } else {
      output = std::copy(found->second.begin(), found->second.end(), output);
      rest.remove_prefix(found->first.size());
    }
  }
  text.erase(output, text.end());
}

bool is_control(char c) {
  return is_ascii(c) && c < ' ';
}

}  // namespace

bool looks_like_text(std::string_view head) {
  constexpr char record_separator = '\x1E';  // Begins each text of a GeoJSON sequence.
  return wide_encoding(head) != nullptr || std::none_of(head.begin(), head.end(), [](char c) {
           return is_control(c) && !is_space(c) && c != dos_end_of_file && c != record_separator;
         });
}

std::string decode_text(std::string bytes) {
  std::string text = to_utf8(std::move(bytes));
  make_plain(text);
  if (text.ends_with(dos_end_of_file)) {
    text.pop_back();
  }
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const std::string_view before = std::string_view(text).substr(0, zero);
    fail_at(1 + std::count(before.begin(), before.end(), '\n'),
            "the text is damaged by a zero byte; save it again");
  }
  return text;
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

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc::invalid_argument || stop != end) {
    return std::nullopt;
  }
  if (error == std::errc::result_out_of_range) {
    const bool tiny = lower_case(text).find("e-") != std::string::npos;
    return tiny ? 0 : std::numeric_limits<double>::infinity();
  }
  return value;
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
