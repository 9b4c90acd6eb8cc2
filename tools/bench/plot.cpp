#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "bench/table.hpp"
#include "overlay/drawing.hpp"

namespace contourmatch::tools::bench {
namespace {

using detail::Align;
using detail::Colour;
using detail::Drawing;
using detail::Stroke;
using detail::Text;

constexpr int panel_width = 430;
constexpr int panel_height = 400;
constexpr Point frame_corner{64, 40};
constexpr Point frame_size{330, 310};
constexpr double legend_line = 17;

/// Okabe and Ito's colours, which readers who are colour-blind can tell apart.
constexpr std::array curve_colours{Colour{213, 94, 0}, Colour{230, 159, 0}, Colour{0, 158, 115},
                                   Colour{204, 121, 167}, Colour{0, 114, 178}};
constexpr Colour paper{255, 255, 255};
constexpr Colour rule{221, 221, 221};
constexpr Colour ink{34, 34, 34};
constexpr double font_size = 12;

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
  Point corner = frame_corner;

  Point at(double count, double microseconds) const {
    return corner +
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

std::string time_name(int power_of_microseconds) {
  constexpr std::array units{"ns", "µs", "ms", "s"};
  const int unit = std::clamp((power_of_microseconds + 3) / 3, 0, 3);
  return fmt::format("{:g} {}", std::pow(10, power_of_microseconds + 3 - 3 * unit), units[unit]);
}

void add_grid(Drawing& drawing, const Axes& axes) {
  for (int power = axes.n.low; power <= axes.n.high; ++power) {
    const Point foot = axes.at(std::pow(10, power), std::pow(10, axes.time.low));
    drawing.add(Stroke{{foot, foot - Point{0, frame_size.y}}, rule});
    drawing.add(Text{foot + Point{0, 17}, fmt::format("{:.0f}", std::pow(10, power)), ink,
                     font_size, Align::centre});
  }
  for (int power = axes.time.low; power <= axes.time.high; ++power) {
    const Point foot = axes.at(std::pow(10, axes.n.low), std::pow(10, power));
    drawing.add(Stroke{{foot, foot + Point{frame_size.x, 0}}, rule});
    drawing.add(Text{foot + Point{-7, 4}, time_name(power), ink, font_size, Align::right});
  }
}

void add_panel(Drawing& drawing, const Table& table, const Axes& axes) {
  add_grid(drawing, axes);
  const Point top = axes.corner + Point{frame_size.x / 2, 0};
  drawing.add(Text{top + Point{0, -14}, "One distance, " + table.name + " polygons", ink, font_size,
                   Align::centre});
  drawing.add(Text{top + Point{0, frame_size.y + 37}, "vertices of each polygon", ink, font_size,
                   Align::centre});
  std::size_t curves = 0;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    Path curve;
    for_each_time(table, column, [&](double n, double time) { curve.push_back(axes.at(n, time)); });
    if (!curve.empty()) {
      const Colour colour = curve_colours[curves++ % curve_colours.size()];
      drawing.add(Stroke{curve, colour, 2});
      drawing.add(Text{axes.corner + Point{8, legend_line * static_cast<double>(curves)},
                       table.columns[column].heading, colour, font_size});
    }
  }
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
  Drawing drawing{{panel_width * static_cast<int>(tables.size()), panel_height}, paper};
  for (const Table& table : tables) {
    add_panel(drawing, table, axes);
    axes.corner.x += panel_width;
  }
  return to_svg(drawing);
}

}  // namespace contourmatch::tools::bench
