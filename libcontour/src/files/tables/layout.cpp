#include "files/tables/layout.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "files/outlines/names.hpp"
#include "files/outlines/text.hpp"
#include "files/tables/numbers.hpp"
#include "files/tables/preamble.hpp"

namespace contourmatch::detail {
namespace {

/// Fewer rows show no pattern, and two long ones may be all the x and all the y.
constexpr std::size_t min_pattern_rows = 3;

constexpr std::string_view stray_separator_hint =
    "; if numbers have commas in them, quote them or separate the cells by semicolons";

/// Whether `holds(value, previous)` down a column, with nothing previous to the first row.
template <typename Holds>
bool follows_pattern(const Layout& layout, std::size_t column, Holds holds) {
  RowReader reader = layout.body;
  std::optional<double> previous;
  std::size_t count = 0;
  for (Row row; reader.next(row);) {
    if (layout.is_gap(row)) {
      continue;
    }
    const std::string_view cell = row.cell(column);
    std::optional<double> value = parse_cell(cell, DecimalMark::point);
    value = value ? value : parse_cell(cell, DecimalMark::comma);
    if (!value || !holds(*value, previous)) {
      return false;
    }
    previous = value;
    ++count;
  }
  return count >= min_pattern_rows;
}

bool counts_up(const Layout& layout, std::size_t column) {
  return follows_pattern(layout, column, [](double value, std::optional<double> previous) {
    return previous ? value == *previous + 1 : value == 0 || value == 1;
  });
}

bool is_constant(const Layout& layout, std::size_t column) {
  return follows_pattern(layout, column, [](double value, std::optional<double> previous) {
    return value == previous.value_or(value);
  });
}

/// Takes x and y from the header, if its names can be set over the columns.
bool use_header(Layout& layout, Row header) {
  const std::size_t width = layout.first.width();
  // Spaces inside a name, as in "x (mm)", have cut it in two.
  const bool loosely_cut = layout.body.separator() == whitespace || !header.comment.empty();
  if (loosely_cut && header.width() > width) {
    std::erase_if(header.cells,
                  [](std::string_view name) { return role_of(name) == Role::filler; });
  }
  // R gives the column of row numbers no name.
  if (header.width() + 1 == width && counts_up(layout, 0)) {
    header.cells.insert(header.cells.begin(), "");
  }
  const std::optional<Axes> axes = find_axes(header.cells);
  if (!axes) {
    return false;
  }
  if (loosely_cut && header.width() != width) {
    // A comment with many more words than there are columns is prose.
    if (axes->y < axes->x && (header.comment.empty() || header.width() <= width + 1)) {
      fail_at(header.line,
              "y is named before x, but the names do not match the columns; give each "
              "column a name of one word");
    }
    return false;
  }
  check_axes(header.cells, *axes, header.line);
  layout.header = std::move(header);
  layout.x = axes->x;
  layout.y = axes->y;
  layout.named = true;
  return true;
}

/// Names that are not x and y may still show that the two columns are no plain coordinates.
void check_other_names(const Layout& layout) {
  const std::string_view x = layout.header.cell(layout.x);
  const std::string_view y = layout.header.cell(layout.y);
  const auto either = [&](Role role) { return role_of(x) == role || role_of(y) == role; };
  if (either(Role::polar)) {
    fail_at(layout.header.line, "the columns seem to be polar; convert them to x and y");
  }
  const bool side_view = lower_case(y).starts_with('z');
  if (either(Role::axis) && !side_view) {
    fail_at(layout.header.line,
            "only one of the columns x and y is there; name the other in the header");
  }
}

/// Without x and y in a header, the table must have two columns of numbers, besides one in front
/// that counts the rows and one behind that is constant, as z is in a flat drawing.
void infer_columns(Layout& layout) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < layout.first.cells.size(); ++column) {
    if (is_number(layout.first.cells[column])) {
      columns.push_back(column);
    }
  }
  if (columns.size() > 2 && is_constant(layout, columns.back())) {
    columns.pop_back();
  }
  if (columns.size() > 2 && counts_up(layout, columns.front())) {
    columns.erase(columns.begin());
  }
  if (columns.size() > 2) {
    fail_at(layout.first.line,
            "there are " + std::to_string(layout.first.number_count()) +
                " columns of numbers; name the two coordinates x and y in a header" +
                std::string(layout.body.separator() == ',' ? stray_separator_hint : ""));
  }
  layout.x = columns[0];
  layout.y = columns[1];
  check_other_names(layout);
}

/// The body ends at the first note that no point follows.
RowReader without_notes(const Preamble& preamble) {
  const Row& first = preamble.first;
  const auto is_point = [&](const Row& row) {
    return row.number_count() >= 2 && is_number(row.cell(0)) == is_number(first.cell(0)) &&
           (row.width() <= first.width() || (is_number(row.cell(0)) && is_number(row.cell(1))) ||
            !is_number(first.cell(0)));
  };
  std::optional<RowReader> notes;
  RowReader reader = preamble.body;
  RowReader before = reader;
  for (Row row; reader.next(row); before = reader) {
    if (is_point(row)) {
      notes.reset();
    } else if (!notes && row.width() > 0 && !may_be_point(row, preamble)) {
      notes = before;
    }
  }
  RowReader body = preamble.body;
  body.end_at(notes.value_or(reader));
  return body;
}

}  // namespace

bool Layout::is_gap(const Row& row) const {
  return row.width() == 0 || row.cells == header.cells;
}

void Layout::check_columns(const Row& row) const {
  const auto fail = [&](const std::string& other, std::size_t other_count) {
    const bool stray_comma = body.separator() == ',' && std::max(row.width(), other_count) > 2;
    fail_at(row.line,
            "the row has " + std::to_string(row.cells.size()) +
                (row.cells.size() == 1 ? " cell and " : " cells and ") + other + " has " +
                std::to_string(other_count) +
                std::string(stray_comma ? stray_separator_hint : "; correct or remove it"));
  };
  if (named && row.width() > header.cells.size()) {
    fail("the header", header.cells.size());
  }
  if (row.cells.size() == first.cells.size()) {
    return;
  }
  // Only remarks may come and go at the end of a row.
  const auto& longer = row.cells.size() > first.cells.size() ? row.cells : first.cells;
  const auto shared = static_cast<std::ptrdiff_t>(std::min(row.cells.size(), first.cells.size()));
  const bool may_be_shifted =
      named && longer.size() > header.cells.size() && header.width() > std::max(x, y) + 1;
  if (may_be_shifted || std::any_of(longer.begin() + shared, longer.end(), is_number)) {
    fail("line " + std::to_string(first.line), first.cells.size());
  }
}

Layout find_layout(std::string_view text) {
  const Preamble preamble = read_preamble(RowReader(text, find_separator(text)));
  check_titles(preamble);
  Layout layout{.body = without_notes(preamble), .first = preamble.first};
  if (preamble.header && use_header(layout, *preamble.header)) {
    return layout;
  }
  for (const Row& title : preamble.titles) {
    // Under a lone "x", what looks like two columns is one with decimal commas.
    const bool lone_axis = title.width() == 1 && role_of(title.cell(0)) == Role::axis;
    // Blanks cut a title such as "WING X" into as many cells as there are columns.
    const bool is_title =
        layout.body.separator() == whitespace &&
        std::ranges::any_of(title.cells,
                            [](std::string_view word) {
                              return word.size() > 1 && role_of(word) == Role::other;
                            }) &&
        std::ranges::none_of(title.cells,
                             [](std::string_view word) { return role_of(word) == Role::polar; });
    if ((title.width() == layout.first.width() || lone_axis) && !is_title &&
        layout.header.cells.empty()) {
      layout.header = title;
    }
  }
  infer_columns(layout);
  return layout;
}

}  // namespace contourmatch::detail
