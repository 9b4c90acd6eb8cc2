// Words and figures for a person to read.
#pragma once

#include <string>
#include <string_view>

#include "contourmatch/input.hpp"

namespace contourmatch::detail {

using jobs::printable;

/// "1 hole", "2 holes".
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});
/// With a fixed number of decimals, and never "-0.00".
std::string decimal(double value, int decimals);
std::string degrees(double angle_deg);
std::string percent(double share);

/// As RFC 4648 has it.
std::string base64(std::string_view bytes);

/// How to write the lengths and places of one frame of coordinates.
class Units {
 public:
  /// `size` is that of the shapes; it sets how many decimals a place gets.
  Units(bool in_pixels, double size);

  std::string length(double value) const;
  std::string area(double value) const;
  std::string coordinate(double value) const;
  std::string place(Point point) const;

 private:
  bool in_pixels_;
  int decimals_;
};

/// A line of a result: a label, and its text in a column of its own.
std::string row(std::string_view label, std::string_view text);
std::string matrix_rows(std::string_view label, const Pose& pose, const Units& units);
std::string matrix_rows(std::string_view label, const Homography& homography);

}  // namespace contourmatch::detail
