// Numbers as spreadsheets write them in any country: 1234.5, 1,234.5, 1.234,5, 1 234,5 or 1'234.5.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace contourmatch::detail {

enum class DecimalMark { point, comma };

/// Thousands may be set off by the other mark, a space or an apostrophe, in threes only.
std::optional<double> parse_cell(std::string_view cell, DecimalMark mark);

/// With either mark.
bool is_number(std::string_view cell);

/// Such as "NA" or "#DIV/0!".
bool is_missing_value(std::string_view cell);

/// Finds the one decimal mark of a table from all of its coordinates.
class DecimalMarkFinder {
 public:
  /// Throws InputError if the cell is no number, or none with the mark of those before it.
  void see(std::string_view cell, std::size_t line);

  /// Throws InputError if the cells can be read both ways, and custom does not say which.
  DecimalMark decide(char separator) const;

 private:
  std::optional<DecimalMark> proven_;
  std::size_t proof_line_ = 0;
  std::string_view doubtful_;  ///< The first cell, such as 1,234, that has two values.
  std::size_t doubtful_line_ = 0;
  bool has_doubtful_point_ = false;
  bool has_doubtful_comma_ = false;
  bool has_unmarked_ = false;
};

}  // namespace contourmatch::detail
