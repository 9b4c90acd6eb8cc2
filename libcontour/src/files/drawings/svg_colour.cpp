#include "files/drawings/svg_colour.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {

std::string plain_colour(std::string_view text) {
  static const std::map<std::string, std::string, std::less<>> named{
      {"black", "#000000"}, {"currentcolor", "#000000"}, {"white", "#ffffff"}, {"red", "#ff0000"},
      {"green", "#008000"}, {"blue", "#0000ff"},         {"gray", "#808080"},  {"grey", "#808080"},
      {"ivory", "#fffff0"}, {"whitesmoke", "#f5f5f5"}};
  constexpr std::string_view digits = "0123456789abcdef";
  std::string colour = lower_case(trim(text));
  if (colour.size() == 4 && colour[0] == '#') {
    return {'#', colour[1], colour[1], colour[2], colour[2], colour[3], colour[3]};
  }
  if (!colour.starts_with("rgb")) {
    return named.contains(colour) ? named.at(colour) : colour;
  }
  std::string hexadecimal = "#";
  for (std::size_t channel = 0, end = 0; channel < 3; ++channel) {
    const std::size_t start = std::min(colour.find_first_of("0123456789.", end), colour.size());
    end = std::min(colour.find_first_of(",% )", start), colour.size());
    const double value = parse_number(colour.substr(start, end - start)).value_or(0) *
                         (colour[end] == '%' ? 2.55 : 1);
    const long level = std::lround(std::fmin(value, 255));
    hexadecimal += {digits[level / 16], digits[level % 16]};
  }
  return hexadecimal;
}

bool is_light_colour(std::string_view colour) {
  return colour.size() == 7 && colour[0] == '#' &&
         std::min({colour[1], colour[3], colour[5]}) >= 'e';
}

}  // namespace contourmatch::detail
