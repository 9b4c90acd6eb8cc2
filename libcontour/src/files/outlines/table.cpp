#include "files/outlines/table.hpp"

#include <algorithm>
#include <utility>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {

void read_table(std::string_view text, OutlineBuilder& builder) {
  Path points;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view row = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), row.size() + 1));
    if (trim(row).empty() || lower_case(row) == "x,y") {
      continue;
    }
    const std::size_t comma = row.find(',');
    const std::optional<double> x = parse_number(trim(row.substr(0, comma)));
    const std::optional<double> y = parse_number(trim(row.substr(comma + 1)));
    if (comma == std::string_view::npos || !x || !y) {
      fail_at(line, excerpt(row) + " is not two numbers with a comma between");
    }
    points.push_back(builder.vertex(*x, *y, line));
  }
  builder.add_list(std::move(points));
}

}  // namespace contourmatch::detail
