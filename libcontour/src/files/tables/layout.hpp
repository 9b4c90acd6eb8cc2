#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "files/tables/rows.hpp"

namespace contourmatch::detail {

/// Where in a table its points are.
struct Layout {
  RowReader body;  ///< About to read the first point's row.
  Row first;       ///< That row.
  Row header;      ///< A name for each column, or no cells.
  std::size_t x = 0;
  std::size_t y = 0;
  bool named = false;  ///< Whether the header names x and y.

  /// Whether a row of the body is blank, a comment or the header again.
  bool is_gap(const Row& row) const;

  /// Throws InputError if the row's cells do not stand in the same columns as the others'.
  void check_columns(const Row& row) const;
};

/// Throws InputError if there are no points, or it is unclear which rows or columns hold them.
Layout find_layout(std::string_view text);

}  // namespace contourmatch::detail
