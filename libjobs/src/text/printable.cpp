#include <algorithm>

#include "contourmatch/input.hpp"

namespace contourmatch::jobs {
namespace {

constexpr std::string_view replacement_character = "\xEF\xBF\xBD";

/// The length of the well-formed UTF-8 sequence that starts `bytes`, or 0 (Unicode, table 3-7).
std::size_t sequence_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) {
    return 1;
  }
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) {
    return 0;
  }
  int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (std::size_t i = 1; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(bytes[i]);
    if (byte < low || byte > high) {
      return 0;
    }
    low = 0x80;
    high = 0xBF;
  }
  return length;
}

}  // namespace

std::string printable(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    // It is empty where the bytes are not UTF-8, and then sorts among the control characters.
    const std::string_view character = bytes.substr(0, sequence_length(bytes));
    const bool is_control = character < " " || (character >= "\x7F" && character < "\u00A0");
    const bool is_no_character = character == "\uFFFE" || character == "\uFFFF";
    text += is_control || is_no_character ? replacement_character : character;
    bytes.remove_prefix(std::max<std::size_t>(character.size(), 1));
  }
  return text;
}

}  // namespace contourmatch::jobs
