#include "files/tables/preamble.hpp"

#include <algorithm>
#include <utility>

#include "contourmatch/error.hpp"
#include "files/outlines/names.hpp"
#include "files/outlines/text.hpp"
#include "files/tables/numbers.hpp"

namespace contourmatch::detail {
namespace {

/// A text with more rows than this before its first point is no table.
constexpr std::size_t max_title_rows = 5000;

bool starts_like_number(std::string_view cell) {
  const std::size_t start = cell.find_first_not_of("+-.,(\"'");
  return start != std::string_view::npos && is_digit(cell[start]);
}

bool has_word(std::string_view cell) {
  const auto in_word = [](char c) { return is_letter(c) || !is_ascii(c); };
  return std::adjacent_find(cell.begin(), cell.end(),
                            [&](char a, char b) { return in_word(a) && in_word(b); }) != cell.end();
}

/// Such as "x and y in mm" or "y vs x", whose words say nothing of the columns' order.
bool is_prose(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(), [](std::string_view cell) {
    return is_one_of(lower_case(cell), "and & or vs vs. versus against over by of is are the");
  });
}

/// A comment, or a line cut otherwise than the table, is a header only if its names are plain, as
/// in
/// "# x y" and not "# y down, x right".
std::optional<Row> loose_header(std::string_view text, std::size_t line) {
  for (const char separator : separators) {
    Row row;
    RowReader(text.substr(text.rfind(':') + 1), separator).next(row);
    if (const std::optional<Axes> axes = find_axes(row.cells);
        axes && axes->plain && !is_prose(row)) {
      return Row{line, std::move(row.cells), text};
    }
  }
  return std::nullopt;
}

std::optional<Row> as_header(const Row& row) {
  if (row.width() <= 1) {
    return loose_header(row.width() == 0 ? row.comment : row.cell(0), row.line);
  }
  // pandas numbers the columns of an array, and leaves its index unnamed.
  if (row.line == 1 && row.cells == std::vector<std::string_view>{"", "0", "1"}) {
    return Row{row.line, {"", "x", "y"}};
  }
  const bool names_axes = row.number_count() < 2 && find_axes(row.cells) && !is_prose(row);
  return names_axes ? std::optional(row) : std::nullopt;
}

/// Finds the header, and moves `reader` past it. Rows such as "Size,640,480" may be settings above
/// a header or labelled points, so without a header only a row that begins with a number ends the
/// search.
std::optional<Row> take_header(RowReader& reader) {
  std::optional<Row> header;
  RowReader ahead = reader;
  for (Row row; ahead.next(row) && row.line < max_title_rows;) {
    if (row.number_count() >= 2 && header) {
      break;
    }
    std::optional<Row> found = as_header(row);
    if (found && (found->comment.empty() || !header || !header->comment.empty())) {
      header = std::move(found);
      reader = ahead;
    } else if (row.number_count() >= 2 && (row.cell(0).empty() || is_number(row.cell(0)))) {
      break;
    }
  }
  return header;
}

/// As a point has, and a title such as "Scan 3 of 12" has not.
bool has_numbers_side_by_side(Row row) {
  std::erase(row.cells, "");
  return std::adjacent_find(row.cells.begin(), row.cells.end(), [](auto left, auto right) {
           return is_number(left) && is_number(right);
         }) != row.cells.end();
}

/// Some formats give the number of points on a line above them.
bool counts_rows(const Row& title, RowReader body) {
  const std::optional<double> stated = parse_number(title.cell(0));
  if (title.width() != 1 || !stated) {
    return false;
  }
  double count = 0;
  for (Row row; body.next(row);) {
    count += row.width() > 0 ? 1 : 0;
  }
  return count == *stated;
}

/// As "lO" is, for 10.
bool is_mistyped_number(std::string_view cell) {
  return cell.find_first_not_of("0123456789lIOo+-.,") == std::string_view::npos;
}

}  // namespace

bool may_be_point(const Row& row, const Preamble& preamble) {
  const auto any_cell = [&](auto holds) { return std::ranges::any_of(row.cells, holds); };
  const std::string_view start = row.cell(0);
  // A setting has a sign in its name. Blanks cut prose into cells too, and then a word stands where
  // points have a number.
  const bool is_cut_at_blanks =
      is_space(preamble.body.separator()) && is_number(preamble.first.cell(0));
  if (!starts_like_number(start) && !is_number(start) && !is_missing_value(start) &&
      (start.find_first_of(":=") != std::string_view::npos ||
       (is_cut_at_blanks && !is_mistyped_number(start)))) {
    return false;
  }
  const bool as_wide =
      row.cells.size() == preamble.first.cells.size() || row.width() == preamble.first.width();
  const bool below_header = preamble.header && preamble.header->comment.empty();
  if ((as_wide && (is_number(start) || !is_cut_at_blanks)) || below_header) {
    return any_cell(starts_like_number) || any_cell(is_number) || any_cell(is_missing_value);
  }
  return (starts_like_number(start) || as_wide) && (is_missing_value(start) || !any_cell(has_word));
}

Preamble read_preamble(RowReader reader) {
  std::optional<Row> header = take_header(reader);
  Preamble preamble{.header = std::move(header), .body = reader};
  for (Row row; preamble.titles.size() < max_title_rows && reader.next(row);) {
    if (preamble.header ? row.number_count() >= 2 : has_numbers_side_by_side(row)) {
      preamble.first = std::move(row);
      return preamble;
    }
    if (row.width() > 0) {
      preamble.titles.push_back(row);
    }
    preamble.body = reader;
  }
  if (!preamble.header) {
    throw InputError(
        "is not a picture, WKT, JSON or a table with two numbers in a row; give a point a line, "
        "as in 10.5,20");
  }
  fail_at(preamble.header->line, "no row with two numbers follows the header; add the points");
}

void check_titles(const Preamble& preamble) {
  for (const Row& title : preamble.titles) {
    if (may_be_point(title, preamble) && !counts_rows(title, preamble.body)) {
      const auto culprit = std::find_if_not(title.cells.begin(), title.cells.end(), is_number);
      const bool missing = culprit == title.cells.end() || culprit->empty();
      fail_at(title.line,
              (missing ? "a coordinate is missing" : excerpt(*culprit) + " is not a number") +
                  "; correct the row or, if it is a title, put # before it");
    }
  }
}

}  // namespace contourmatch::detail
