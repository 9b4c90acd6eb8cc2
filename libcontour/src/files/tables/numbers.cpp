#include "files/tables/numbers.hpp"

#include <algorithm>
#include <string>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t group_digits = 3;

/// The length of the first group of digits, if thousands are set off after it; otherwise 0.
std::size_t leading_group(std::string_view digits, char mark) {
  const auto length = static_cast<std::size_t>(
      std::find_if_not(digits.begin(), digits.end(), is_digit) - digits.begin());
  const bool grouped = length <= group_digits && length < digits.size() && digits.front() != '0' &&
                       digits[length] != mark &&
                       std::string_view(".,' ").find(digits[length]) != std::string_view::npos;
  return grouped ? length : 0;
}

}  // namespace

std::optional<double> parse_cell(std::string_view cell, DecimalMark mark) {
  if (mark == DecimalMark::point) {
    if (const std::optional<double> plain = parse_number(cell)) {
      return plain;
    }
  }
  const char decimal = mark == DecimalMark::point ? '.' : ',';
  const char other = mark == DecimalMark::point ? ',' : '.';
  std::string plain(cell.substr(0, cell.starts_with('-') || cell.starts_with('+') ? 1 : 0));
  cell.remove_prefix(plain.size());
  if (const std::size_t length = leading_group(cell, decimal)) {
    plain += cell.substr(0, length);
    cell.remove_prefix(length);
    for (const char gap = cell.front(); cell.starts_with(gap);) {
      const std::string_view group = cell.substr(1, group_digits);
      if (group.size() != group_digits || !std::all_of(group.begin(), group.end(), is_digit)) {
        return std::nullopt;
      }
      plain += group;
      cell.remove_prefix(1 + group_digits);
    }
    if (!cell.empty() && cell.front() != decimal) {
      return std::nullopt;
    }
  }
  // A comma at either end is a separator, not a mark.
  if (cell.find(other) != std::string_view::npos || cell.ends_with(',') ||
      (plain.empty() && cell.starts_with(','))) {
    return std::nullopt;
  }
  plain += cell;
  std::replace(plain.begin(), plain.end(), ',', '.');
  return parse_number(plain);
}

bool is_number(std::string_view cell) {
  return parse_cell(cell, DecimalMark::point) || parse_cell(cell, DecimalMark::comma);
}

bool is_missing_value(std::string_view cell) {
  const auto is_capital = [](char c) { return (c >= 'A' && c <= 'Z') || c == '/' || c == '0'; };
  const bool spreadsheet_error = cell.size() > 2 && cell.starts_with('#') &&
                                 (cell.ends_with('!') || cell.ends_with('?')) &&
                                 std::all_of(cell.begin() + 1, cell.end() - 1, is_capital);
  return spreadsheet_error || is_one_of(lower_case(cell), "na n/a null none #n/a #nv #n/d #n/b");
}

void DecimalMarkFinder::see(std::string_view cell, std::size_t line) {
  const std::optional<double> with_point = parse_cell(cell, DecimalMark::point);
  if (with_point && proven_ == DecimalMark::point) {
    return;
  }
  const std::optional<double> with_comma = parse_cell(cell, DecimalMark::comma);
  if (!with_point && !with_comma) {
    fail_at(line, (cell.empty() ? "a coordinate is missing" : excerpt(cell) + " is not a number") +
                      "; correct or remove that row");
  }
  if (!with_point || !with_comma) {
    const DecimalMark mark = with_point ? DecimalMark::point : DecimalMark::comma;
    if (proven_.value_or(mark) != mark) {
      fail_at(line, excerpt(cell) + " has another decimal mark than line " +
                        std::to_string(proof_line_) + "; use the same throughout");
    }
    proven_ = mark;
    proof_line_ = line;
  } else if (cell.find_first_of(".,") == std::string_view::npos) {
    has_unmarked_ = true;
  } else {
    (cell.find('.') == std::string_view::npos ? has_doubtful_comma_ : has_doubtful_point_) = true;
    if (doubtful_.empty()) {
      doubtful_ = cell;
      doubtful_line_ = line;
    }
  }
}

DecimalMark DecimalMarkFinder::decide(char separator) const {
  if (proven_ || doubtful_.empty()) {
    return proven_.value_or(DecimalMark::point);
  }
  // Three decimals throughout are a common format, and semicolons go with decimal commas. But whole
  // numbers beside them are what thousands would look like.
  const bool semicolons = separator == ';';
  if (!has_doubtful_comma_ && !(semicolons && has_unmarked_)) {
    return DecimalMark::point;
  }
  if (!has_doubtful_point_ && semicolons && !has_unmarked_) {
    return DecimalMark::comma;
  }
  fail_at(doubtful_line_, "the mark in " + excerpt(doubtful_) +
                              " may set off decimals or thousands; save the table without "
                              "thousands separators, and with other than three decimals");
}

}  // namespace contourmatch::detail
