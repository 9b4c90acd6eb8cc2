#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace contourmatch::detail {

/// As a separator, any run of spaces and tabs.
inline constexpr char whitespace = ' ';

/// The rarer a sign is inside a cell, the earlier it stands.
inline constexpr std::array separators{'\t', ';', '|', ',', whitespace};

struct Row {
  std::size_t line = 0;
  std::vector<std::string_view> cells;  ///< Without their quotes and spaces. None in a comment.
  std::string_view comment;             ///< Without its marker.

  /// Empty past the end of the row.
  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  /// The number of cells up to the last that is not empty.
  std::size_t width() const;
  std::size_t number_count() const;
};

/// Cuts a text into rows. A copy goes on from the same place by itself.
class RowReader {
 public:
  RowReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// False at the end of the text.
  bool next(Row& row);
  /// Makes the text end where `other`, a copy, has got to.
  void end_at(const RowReader& other) { rest_.remove_suffix(other.rest_.size()); }
  char separator() const { return separator_; }

 private:
  bool take_comment(Row& row);
  bool take_quoted_cell(Row& row);
  void take_plain_cell(Row& row);
  std::string_view take_rest_of_line();
  bool ends_cell(char c) const;
  std::string_view without_padding(std::string_view text) const;

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 1;
};

/// The separator that cuts the most rows into numbers alike.
char find_separator(std::string_view text);

}  // namespace contourmatch::detail
