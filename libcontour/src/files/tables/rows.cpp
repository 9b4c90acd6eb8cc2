#include "files/tables/rows.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "files/outlines/text.hpp"
#include "files/tables/numbers.hpp"

namespace contourmatch::detail {
namespace {

/// So many rows of numbers outvote any titles above them.
constexpr std::ptrdiff_t sample_rows = 100;

/// Instruments write a few hundred lines of settings at most before their table.
constexpr std::size_t max_sample_lines = 5000;

/// How many rows have two numbers and the commonest number of cells; then, to break a tie, how few
/// of their cells are text. "1,5 2,5" has two numbers either way, but cut at the commas also "5 2".
std::pair<std::ptrdiff_t, std::ptrdiff_t> score(std::string_view text, char separator) {
  std::map<std::size_t, std::pair<std::ptrdiff_t, std::ptrdiff_t>> by_cell_count;
  std::pair<std::ptrdiff_t, std::ptrdiff_t> best;
  RowReader reader(text, separator);
  for (Row row; best.first < sample_rows && reader.next(row) && row.line < max_sample_lines;) {
    if (row.number_count() >= 2) {
      auto& tally = by_cell_count[row.cells.size()];
      tally.first += 1;
      tally.second -= std::count_if(row.cells.begin(), row.cells.end(), [](std::string_view cell) {
        return !cell.empty() && !is_number(cell);
      });
      best = std::max(best, tally);
    }
  }
  return best;
}

}  // namespace

std::size_t Row::width() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) {
    --count;
  }
  return count;
}

std::size_t Row::number_count() const {
  return std::count_if(cells.begin(), cells.end(), is_number);
}

bool RowReader::next(Row& row) {
  if (rest_.empty()) {
    return false;
  }
  row.line = line_;
  row.cells.clear();
  row.comment = {};
  for (bool more = !take_comment(row); more;) {
    rest_ = without_padding(rest_);
    if (!take_quoted_cell(row)) {
      take_plain_cell(row);
    }
    rest_ = without_padding(rest_);
    more = !rest_.empty() && rest_.front() != '\n';
    rest_.remove_prefix(more && separator_ != whitespace ? 1 : 0);
  }
  rest_.remove_prefix(rest_.empty() ? 0 : 1);
  ++line_;
  return true;
}

bool RowReader::take_comment(Row& row) {
  rest_ = without_padding(rest_);
  if (rest_.starts_with('#') || rest_.starts_with('%') || rest_.starts_with("//")) {
    // A spreadsheet's "#N/A" is a point that went wrong, and must not pass for a comment.
    if (!is_missing_value(rest_.substr(0, rest_.find_first_of(",;|\t \n")))) {
      const std::string_view line = take_rest_of_line();
      row.comment = line.substr(std::min(line.size(), line.find_first_not_of("#%/")));
      return true;
    }
  }
  return false;
}

/// Quotes that do not enclose the whole cell are only text.
bool RowReader::take_quoted_cell(Row& row) {
  if (!rest_.starts_with('"')) {
    return false;
  }
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) {
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) {
    return false;
  }
  const std::string_view after = rest_.substr(close + 1);
  const std::string_view next = separator_ == whitespace ? after : without_padding(after);
  if (!next.empty() && !ends_cell(next.front())) {
    return false;
  }
  const std::string_view cell = rest_.substr(1, close - 1);
  line_ += std::count(cell.begin(), cell.end(), '\n');
  row.cells.push_back(trim(cell));
  rest_ = after;
  return true;
}

void RowReader::take_plain_cell(Row& row) {
  const auto* end = std::find_if(rest_.begin(), rest_.end(), [&](char c) { return ends_cell(c); });
  const std::string_view cell(rest_.begin(), end);
  rest_.remove_prefix(cell.size());
  // A remark may follow a number.
  const std::size_t marker = cell.find('#');
  if (marker == 0 && separator_ == whitespace && !is_missing_value(cell)) {
    take_rest_of_line();
  } else if (marker != std::string_view::npos && is_number(trim(cell.substr(0, marker))) &&
             is_space(cell[marker - 1])) {
    row.cells.push_back(trim(cell.substr(0, marker)));
    take_rest_of_line();
  } else {
    row.cells.push_back(trim(cell));
  }
}

std::string_view RowReader::take_rest_of_line() {
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(line.size());
  return line;
}

bool RowReader::ends_cell(char c) const {
  return c == '\n' || c == separator_ || (separator_ == whitespace && is_space(c));
}

std::string_view RowReader::without_padding(std::string_view text) const {
  while (!text.empty() && is_space(text.front()) &&
         (separator_ == whitespace ? text.front() != '\n' : !ends_cell(text.front()))) {
    text.remove_prefix(1);
  }
  return text;
}

char find_separator(std::string_view text) {
  char best = ',';
  std::pair<std::ptrdiff_t, std::ptrdiff_t> best_score;
  for (const char separator : separators) {
    if (separator != whitespace && text.find(separator) == std::string_view::npos) {
      continue;
    }
    if (const auto found = score(text, separator); found > best_score) {
      best = separator;
      best_score = found;
    }
  }
  return best;
}

}  // namespace contourmatch::detail
