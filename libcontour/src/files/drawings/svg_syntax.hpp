// The small languages of SVG's attributes, as SVG 1.1 gives them. Each throws InputError.
#pragma once

#include <string_view>

#include "files/drawings/sheet.hpp"

namespace contourmatch::detail {

std::vector<double> parse_svg_numbers(std::string_view text);

struct SvgLength {
  double value = 0;  ///< In user units, of which an inch has 96.
  std::string unit;
};
/// A percentage is of `whole`. No text is a length of 0.
SvgLength parse_svg_length(std::string_view text, double whole);

Pose parse_svg_transform(std::string_view text);

/// A fill closes each subpath.
void draw_svg_path(std::string_view data, bool is_filled, Sheet& sheet);

}  // namespace contourmatch::detail
