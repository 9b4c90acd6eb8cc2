#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "bench/table.hpp"
#include "contourmatch/point.hpp"

namespace contourmatch::tools::bench {
namespace {

constexpr double panel_width = 430;
constexpr double height = 400;
constexpr Point frame_corner{64, 40};
constexpr Point frame_size{330, 310};
constexpr double legend_line = 17;

/// Okabe and Ito's colours, which readers who are colour-blind can tell apart.
constexpr std::array colours{"#d55e00", "#e69f00", "#009e73", "#cc79a7", "#0072b2"};

/// A logarithmic axis from one power of ten to another.
struct Axis {
  int low = std::numeric_limits<int>::max();
  int high = std::numeric_limits<int>::min();

  void include(double value) {
    low = std::min(low, static_cast<int>(std::ceil(std::log10(value))) - 1);
    high = std::max(high, static_cast<int>(std::ceil(std::log10(value))));
  }
  double share(double value) const { return (std::log10(value) - low) / (high - low); }
};

struct Axes {
  Axis n;
  Axis time;

  Point at(double count, double microseconds) const {
    return frame_corner +
           Point{frame_size.x * n.share(count), frame_size.y * (1 - time.share(microseconds))};
  }
};

/// Calls visit(n, time) for each time in a column.
template <typename Visitor>
void for_each_time(const Table& table, std::size_t column, Visitor visit) {
  for (const Row& row : table.rows) {
    if (const Cell& cell = row.cells[column];
        cell && table.columns[column].unit == Unit::microseconds) {
      visit(static_cast<double>(row.n), *cell);
    }
  }
}

std::string label(Point at, const char* anchor, const std::string& text,
                  const char* colour = "#222") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}">{}</text>)"
                     "\n",
                     at.x, at.y, anchor, colour, text);
}

std::string rule(Point from, Point along) {
  return fmt::format(R"(<path d="M{:.1f} {:.1f}l{} {}" stroke="#ddd"/>)"
                     "\n",
                     from.x, from.y, along.x, along.y);
}

std::string time_name(int power_of_microseconds) {
  constexpr std::array units{"ns", "µs", "ms", "s"};
  const int unit = std::clamp((power_of_microseconds + 3) / 3, 0, 3);
  return fmt::format("{:g} {}", std::pow(10, power_of_microseconds + 3 - 3 * unit), units[unit]);
}

std::string grid(const Axes& axes) {
  std::string svg;
  for (int power = axes.n.low; power <= axes.n.high; ++power) {
    const Point foot = axes.at(std::pow(10, power), std::pow(10, axes.time.low));
    svg += rule(foot, {0, -frame_size.y});
    svg += label(foot + Point{0, 17}, "middle", fmt::format("{:.0f}", std::pow(10, power)));
  }
  for (int power = axes.time.low; power <= axes.time.high; ++power) {
    const Point foot = axes.at(std::pow(10, axes.n.low), std::pow(10, power));
    svg += rule(foot, {frame_size.x, 0});
    svg += label(foot + Point{-7, 4}, "end", time_name(power));
  }
  return svg;
}

std::string panel(const Table& table, const Axes& axes) {
  const Point top = frame_corner + Point{frame_size.x / 2, 0};
  std::string svg = grid(axes);
  svg += label(top + Point{0, -14}, "middle", "One distance, " + table.name + " polygons");
  svg += label(top + Point{0, frame_size.y + 37}, "middle", "vertices of each polygon");
  std::size_t curves = 0;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    std::string points;
    for_each_time(table, column, [&](double n, double time) {
      points += fmt::format("{:.1f},{:.1f} ", axes.at(n, time).x, axes.at(n, time).y);
    });
    if (!points.empty()) {
      const char* colour = colours[curves++ % colours.size()];
      svg += fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="2"/>)"
                         "\n",
                         points, colour);
      svg += label(frame_corner + Point{8, legend_line * static_cast<double>(curves)}, "start",
                   table.columns[column].heading, colour);
    }
  }
  return svg;
}

}  // namespace

std::string as_svg(const std::vector<Table>& tables) {
  Axes axes;
  for (const Table& table : tables) {
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      for_each_time(table, column, [&](double n, double time) {
        axes.n.include(n);
        axes.time.include(time);
      });
    }
  }
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-family="sans-serif" font-size="12"><rect width="{0}" height="{1}" fill="#fff"/>)"
      "\n",
      panel_width * static_cast<double>(tables.size()), height);
  for (std::size_t i = 0; i < tables.size(); ++i) {
    svg += fmt::format("<g transform=\"translate({})\">\n{}</g>\n",
                       panel_width * static_cast<double>(i), panel(tables[i], axes));
  }
  return svg + "</svg>\n";
}

}  // namespace contourmatch::tools::bench
