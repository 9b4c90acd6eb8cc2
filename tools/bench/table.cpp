#include "bench/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "convex/methods.hpp"

namespace contourmatch::tools::bench {
namespace {

std::string cpu_name() {
  std::ifstream description("/proc/cpuinfo");
  for (std::string line; std::getline(description, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) {
      return line.substr(colon + 2);
    }
  }
  return "unknown";
}

/// Three significant digits, or all before the point.
std::string figure(double value) {
  const int decimals = value > 0 ? 2 - static_cast<int>(std::floor(std::log10(value))) : 0;
  return fmt::format("{:.{}f}", value, std::max(decimals, 0));
}

std::string cell_text(Cell cell, Unit unit) {
  if (!cell) {
    return "-";
  }
  switch (unit) {
    case Unit::ratio:
      return figure(*cell) + "x";
    case Unit::share:
      return fmt::format("{:.1f}%", 100 * *cell);
    case Unit::count:
      return fmt::format("{:.0f}", *cell);
    case Unit::microseconds:
      break;
  }
  return figure(*cell);
}

}  // namespace

Setting setting_here(unsigned seed) {
#ifdef __clang__
  const std::string compiler = __VERSION__;
#else
  const std::string compiler = "GCC " __VERSION__;
#endif
  return {cpu_name(), detail::convex::vector_target(), compiler, seed};
}

std::string as_text(const Setting& setting) {
  return fmt::format(
      "CPU {}, SIMD target {}, {}, seed {}\n"
      "Times are in microseconds. A dash stands where nothing was measured.\n",
      setting.cpu, setting.simd, setting.compiler, setting.seed);
}

std::string as_text(const Table& table) {
  constexpr std::size_t least_width = 8;
  const auto padded = [&](const std::string& text, const Column& column) {
    return fmt::format("  {:>{}}", text, std::max(column.heading.size(), least_width));
  };
  std::string text = fmt::format("\n{}\n{:>{}}", table.title, "n", least_width);
  for (const Column& column : table.columns) {
    text += padded(column.heading, column);
  }
  for (const Row& row : table.rows) {
    text += fmt::format("\n{:>{}}", row.n, least_width);
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      text += padded(cell_text(row.cells[i], table.columns[i].unit), table.columns[i]);
    }
  }
  return text + "\n";
}

std::string as_json(const Table& table, const Setting& setting) {
  std::string lines;
  for (const Row& row : table.rows) {
    nlohmann::ordered_json object{{"table", table.name}, {"n", row.n}};
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::optional<double>& cell = row.cells[i];
      object[table.columns[i].key] = cell ? nlohmann::ordered_json(*cell) : nullptr;
    }
    object.update({{"cpu", setting.cpu},
                   {"simd", setting.simd},
                   {"compiler", setting.compiler},
                   {"seed", setting.seed}});
    lines += object.dump() + '\n';
  }
  return lines;
}

}  // namespace contourmatch::tools::bench
