#include "text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace contourmatch::detail {
namespace {

constexpr int place_digits = 6;  // A thousandth of a pixel, on a part some hundreds across.

/// Four significant digits, but whole numbers in full rather than with an exponent.
std::string significant(double value) {
  const double size = std::abs(value);
  return size >= 1e3 && size < 1e12 ? decimal(value, 0) : fmt::format("{:.4g}", value);
}

}  // namespace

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

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      text += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63U] : '=';
    }
  }
  return text;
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

std::string matrix_rows(std::string_view label, const Homography& homography) {
  std::string text;
  for (const auto& [x, y, last] : homography.rows) {
    text += row(text.empty() ? label : "",
                fmt::format("[{:>13.7g} {:>13.7g} {:>13.7g} ]", x + 0.0, y + 0.0, last + 0.0));
  }
  return text;
}

}  // namespace contourmatch::detail
