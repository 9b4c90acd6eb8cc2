#include "files/tables/touched_points.hpp"

#include <algorithm>

#include "files/outlines/text.hpp"
#include "files/tables/numbers.hpp"
#include "files/tables/rows.hpp"

namespace contourmatch::detail {
namespace {

using Columns = std::array<std::size_t, 4>;

/// A name is its letter, and perhaps a unit, as in "x (mm)" or "u_px".
Columns named_columns(const Row& header) {
  Columns columns{};
  for (std::size_t i = 0; const char letter : std::string_view("uvxy")) {
    const auto is_named = [letter](std::string_view cell) {
      return lower_case(cell).starts_with(letter) && (cell.size() == 1 || !is_letter(cell[1]));
    };
    if (std::ranges::count_if(header.cells, is_named) != 1) {
      fail_at(header.line, "the header must name the columns u, v, x and y, each once");
    }
    columns[i++] = std::ranges::find_if(header.cells, is_named) - header.cells.begin();
  }
  return columns;
}

}  // namespace

std::vector<TouchedPoint> parse_touched_points(std::string_view text) {
  RowReader reader(text, find_separator(text));
  std::optional<Columns> named;
  std::vector<Row> rows;
  DecimalMarkFinder finder;
  const auto columns = [&] { return named.value_or(Columns{0, 1, 2, 3}); };
  for (Row row; reader.next(row);) {
    if (row.width() == 0) {
      continue;
    }
    if (rows.empty() && !named && row.number_count() == 0) {
      named = named_columns(row);
      continue;
    }
    if (!named && row.width() != 4) {
      fail_at(row.line, "a row needs the four numbers u, v, x and y, or a header that names them");
    }
    for (const std::size_t column : columns()) {
      if (!is_number(row.cell(column))) {
        fail_at(row.line, "u, v, x and y must be numbers, and one is " + excerpt(row.cell(column)));
      }
      finder.see(row.cell(column), row.line);
    }
    rows.push_back(row);
  }
  const DecimalMark mark = finder.decide(reader.separator());
  std::vector<TouchedPoint> points;
  for (const Row& row : rows) {
    const auto number = [&](std::size_t i) {
      return parse_cell(row.cell(columns()[i]), mark).value_or(NAN);
    };
    points.push_back({{number(0), number(1)}, {number(2), number(3)}});
  }
  return points;
}

}  // namespace contourmatch::detail
