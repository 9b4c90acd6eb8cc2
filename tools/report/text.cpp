#include "report/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace contourmatch::tools {
namespace {

constexpr std::string_view replacement_character = "\xEF\xBF\xBD";
constexpr int place_digits = 6;  // A thousandth of a pixel, on a part some hundreds across.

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

/// Four significant digits, but whole numbers in full rather than with an exponent.
std::string significant(double value) {
  const double size = std::abs(value);
  return size >= 1e3 && size < 1e12 ? decimal(value, 0) : fmt::format("{:.4g}", value);
}

}  // namespace

std::string valid_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = sequence_length(bytes);
    text += length > 0 ? bytes.substr(0, length) : replacement_character;
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

std::string printable(std::string_view bytes) {
  std::string text;
  const std::string valid = valid_utf8(bytes);
  for (std::string_view rest = valid; !rest.empty();) {
    const std::string_view character = rest.substr(0, sequence_length(rest));
    const bool is_control = character < " " || (character >= "\x7F" && character < "\u00A0");
    const bool is_no_character = character == "\uFFFE" || character == "\uFFFF";
    text += is_control || is_no_character ? replacement_character : character;
    rest.remove_prefix(character.size());
  }
  return text;
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  if (count != 1 && many.empty()) {
    return fmt::format("{} {}s", count, one);
  }
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string decimal(double value, int decimals) {
  const bool rounds_to_zero = std::abs(value) <= 0.5 * std::pow(10.0, -decimals);
  return fmt::format("{:.{}f}", rounds_to_zero ? 0.0 : value, decimals);
}

std::string degrees(double angle_deg) {
  return decimal(angle_deg, 3) + "°";
}

std::string percent(double share) {
  return decimal(100 * share, 0) + "%";
}

Units::Units(bool in_pixels, double size) : in_pixels_(in_pixels) {
  const int whole_digits = size > 0 ? static_cast<int>(std::floor(std::log10(size))) + 1 : 1;
  decimals_ = std::max(0, place_digits - whole_digits);
}

std::string Units::length(double value) const {
  return significant(value) + (in_pixels_ ? " px" : "");
}

std::string Units::area(double value) const {
  return significant(value) + (in_pixels_ ? " px²" : "");
}

std::string Units::coordinate(double value) const {
  return decimal(value, decimals_);
}

std::string Units::place(Point point) const {
  return fmt::format("({}, {})", coordinate(point.x), coordinate(point.y));
}

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("{:<10} {}\n", label, text);
}

std::string matrix_rows(std::string_view label, const Pose& pose, const Units& units) {
  const std::size_t width =
      std::max(units.coordinate(pose.tx).size(), units.coordinate(pose.ty).size());
  const auto line = [&](double x, double y, double shift) {
    return fmt::format("[{:>9} {:>9}  {:>{}} ]", decimal(x, 6), decimal(y, 6),
                       units.coordinate(shift), width);
  };
  return row(label, line(pose.xx, pose.xy, pose.tx)) + row("", line(pose.yx, pose.yy, pose.ty));
}

}  // namespace contourmatch::tools
