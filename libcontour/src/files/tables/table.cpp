#include "files/tables/table.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "files/outlines/text.hpp"
#include "files/outlines/wkt.hpp"
#include "files/tables/contours.hpp"
#include "files/tables/layout.hpp"
#include "files/tables/numbers.hpp"
#include "shape/box.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// Reads a table from a GIS program, if it is one: a header, and a column with a geometry a row.
bool read_wkt_column(std::string_view text, char separator, OutlineBuilder& builder) {
  RowReader reader(text, separator);
  Row header;
  Row row;
  if (!reader.next(header) || !reader.next(row)) {
    return false;
  }
  const auto found = std::find_if(row.cells.begin(), row.cells.end(), [&](std::string_view cell) {
    return cell.ends_with(')') && looks_like_wkt(cell);
  });
  // Cut at the wrong sign, a row leaves other cells stuck to its geometry, or none in its header.
  if (found == row.cells.end() || header.cells.size() != row.cells.size() ||
      header.number_count() > 0) {
    return false;
  }
  const auto column = static_cast<std::size_t>(found - row.cells.begin());
  do {
    if (row.width() > 0 && row.cells.size() != header.cells.size()) {
      fail_at(row.line, "the row does not have the header's cells; is the file cut off?");
    }
    read_wkt(row.cell(column), builder, row.line);
  } while (reader.next(row));
  return true;
}

std::size_t count_lines_with_digits(std::string_view text) {
  std::size_t count = 0;
  for (const auto* at = text.begin(); (at = std::find_if(at, text.end(), is_digit)) != text.end();
       at = std::find(at, text.end(), '\n')) {
    ++count;
  }
  return count;
}

/// A spreadsheet's totals have numbers under x and y, like a point.
void check_not_summary(const Row& row, const Layout& layout) {
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const std::string_view cell = row.cells[column];
    if (cell.empty() || !is_letter(cell.front()) || cell == layout.first.cell(column)) {
      continue;
    }
    const std::string word = lower_case(cell.substr(0, cell.find(':')));
    if (is_one_of(word, "total totals subtotal sum summe gesamt mean average") ||
        word == "grand total") {
      fail_at(row.line, "the row " + excerpt(cell) + " is a summary, not a point; remove it");
    }
  }
}

/// Checks every row, and so learns how its numbers are written.
DecimalMark survey(const Layout& layout) {
  DecimalMarkFinder finder;
  RowReader reader = layout.body;
  for (Row row; reader.next(row);) {
    if (!layout.is_gap(row)) {
      check_not_summary(row, layout);
      layout.check_columns(row);
      finder.see(row.cell(layout.x), row.line);
      finder.see(row.cell(layout.y), row.line);
    }
  }
  return finder.decide(reader.separator());
}

std::vector<Role> column_roles(const Layout& layout) {
  std::vector<Role> roles(std::max(layout.first.cells.size(), layout.header.cells.size()));
  for (std::size_t column = 0; column < roles.size(); ++column) {
    if (column == layout.x || column == layout.y) {
      roles[column] = Role::axis;
    } else {
      const std::string_view name = layout.header.cell(column);
      const bool numeric = is_number(layout.first.cell(column));
      roles[column] = name.empty() && !numeric ? Role::label : role_of(name);
    }
  }
  return roles;
}

/// pandas heads the columns of an array "0,1", and other programs give its size, as in "100 2".
/// Such a row is doubtful as a point where it alone lacks decimals, or lies far from a contour that
/// is otherwise traced closely.
void check_first_row(const Layout& layout, const Path& points, std::string_view text) {
  constexpr std::size_t min_traced_points = 10;
  constexpr double far_in_steps = 3;
  const auto first_is = [&](const std::string& x, std::string_view y) {
    return layout.first.cells == std::vector<std::string_view>{x, y};
  };
  if (layout.first.line != 1 || points.size() <= min_ring_points ||
      !(first_is("0", "1") || first_is(std::to_string(points.size() - 1), "2"))) {
    return;
  }
  double longest_step = 0;
  for_each_edge(Path(points.begin() + 1, points.end()), true, [&](Point start, Point end) {
    longest_step = std::max(longest_step, norm(end - start));
  });
  const bool far = points.size() >= min_traced_points &&
                   norm(points[1] - points[0]) > far_in_steps * longest_step;
  const std::size_t decimal_points = std::count(text.begin(), text.end(), '.');
  if (far || decimal_points == 2 * (points.size() - 1)) {
    fail_at(1,
            "the row may be a point, or the names or size of the columns; put a header x,y above "
            "it or in its place");
  }
}

/// Totals without a label show only in their values. With few points, or among the others, a true
/// point may be the sum by chance.
void check_last_row(const Path& points, std::size_t line) {
  constexpr std::size_t min_summed_points = 4;
  constexpr double rounding_share = 1e-6;
  const std::span others(points.data(), points.size() - 1);
  const Point last = points.back();
  if (others.size() >= min_summed_points && !Box::around(others).contains(last) &&
      norm(std::accumulate(others.begin(), others.end(), Point()) - last) <=
          rounding_share * norm(last) &&
      last.x != 0 && last.y != 0) {
    fail_at(line,
            "the last row is the sum of the others; remove it or, if it is a point, repeat it");
  }
}

/// Lednicer's layout of an airfoil: two counts, then each side from the nose to the tail.
std::optional<Path> join_two_sides(const Path& rows) {
  const auto [upper, lower] = rows.front();
  if (upper < 2 || lower < 2 || upper != std::floor(upper) ||
      upper + lower + 1 != static_cast<double>(rows.size())) {
    return std::nullopt;
  }
  const auto second = rows.begin() + 1 + static_cast<std::ptrdiff_t>(upper);
  const double chord = second[-1].x - rows[1].x;
  if (!(norm(*second - rows[1]) < chord / 10 && norm(rows.back() - second[-1]) < chord / 2)) {
    return std::nullopt;
  }
  Path ring(std::make_reverse_iterator(second), rows.rend() - 1);
  ring.insert(ring.end(), second + (*second == ring.back() ? 1 : 0), rows.end());
  return ring;
}

}  // namespace

void read_table(std::string_view text, OutlineBuilder& builder) {
  check_vertex_count(count_lines_with_digits(text));
  if (std::any_of(separators.begin(), separators.end(),
                  [&](char separator) { return read_wkt_column(text, separator, builder); })) {
    return;
  }
  const Layout layout = find_layout(text);
  const DecimalMark mark = survey(layout);
  const auto number = [&](std::string_view cell) { return parse_cell(cell, mark).value_or(NAN); };

  const std::vector<Role> roles = column_roles(layout);
  std::vector<Path> lists;
  ContourSplitter contours(roles);
  std::size_t last_line = 0;
  const auto end_contours = [&] {
    const Path& points = contours.points();
    if (points.empty()) {
      return;
    }
    if (std::optional<Path> airfoil = join_two_sides(points)) {
      lists.push_back(std::move(*airfoil));
    } else {
      check_first_row(layout, points, text);
      check_last_row(points, last_line);
      std::ranges::move(std::move(contours).split(builder.points_as()), std::back_inserter(lists));
    }
    contours = ContourSplitter(roles);
  };
  RowReader reader = layout.body;
  for (Row row; reader.next(row);) {
    if (layout.is_gap(row)) {
      contours.add_gap();
      continue;
    }
    // MATLAB and laser scanners part contours by a row that is no point at all.
    if (const Point point{number(row.cell(layout.x)), number(row.cell(layout.y))};
        std::isfinite(point.x) || std::isfinite(point.y)) {
      last_line = row.line;
      contours.add(builder.vertex(point.x, point.y, row.line), row.cells, row.line);
    } else {
      end_contours();
    }
  }
  end_contours();
  builder.add_lists(std::move(lists));
}

}  // namespace contourmatch::detail
