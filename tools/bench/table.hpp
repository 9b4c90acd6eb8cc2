// Benchmark results, and their forms as text and as JSON.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace contourmatch::tools::bench {

enum class Unit { microseconds, ratio, share, count };

struct Column {
  std::string key;  ///< In JSON.
  std::string heading;
  Unit unit;
};

/// None where nothing was measured.
using Cell = std::optional<double>;

struct Row {
  std::size_t n;
  std::vector<Cell> cells;  ///< One for each column.
};

struct Table {
  std::string name;
  std::string title;
  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// What the figures depend on.
struct Setting {
  std::string cpu;
  std::string simd;
  std::string compiler;
  unsigned seed;
};

Setting setting_here(unsigned seed);

std::string as_text(const Setting& setting);
std::string as_text(const Table& table);
/// One object a line, each with the setting.
std::string as_json(const Table& table, const Setting& setting);
/// The tables' times against n, side by side on logarithmic axes.
std::string as_svg(const std::vector<Table>& tables);

}  // namespace contourmatch::tools::bench
