#pragma once

#include <optional>
#include <vector>

#include "files/tables/rows.hpp"

namespace contourmatch::detail {

/// What stands above a table's points.
struct Preamble {
  /// The last row that names x and y. If it had to be cut otherwise than the table, as a comment
  /// has,
  /// its `comment` holds the whole text.
  std::optional<Row> header;
  std::vector<Row> titles;  ///< The other rows below the header, or all if there is none.
  RowReader body;           ///< About to read the first row with two numbers.
  Row first;                ///< That row.
};

/// Throws InputError if no row has two numbers.
Preamble read_preamble(RowReader reader);

/// Whether a row that is no point may be a damaged one, rather than a title or a note.
bool may_be_point(const Row& row, const Preamble& preamble);

/// Throws InputError if a title may as well be a damaged point, which must not be lost in silence.
void check_titles(const Preamble& preamble);

}  // namespace contourmatch::detail
