#include "lot/chart.hpp"

#include <fmt/format.h>

#include "overlay/style.hpp"

namespace contourmatch::detail {

Drawing draw_chart(const Gauge& gauge, std::size_t part_count) {
  constexpr double text_size = 12;
  const Box frame = Box::from_corner({78, 8}, {854, 160});
  const Range limits = gauge.nominal.diameter_limits;
  Range shown = limits;
  for (const Point reading : gauge.readings) {
    shown = {std::min(shown.low, reading.y), std::max(shown.high, reading.y)};
  }
  const auto place = [&](Point reading) {
    const double share = 0.08 + 0.84 * (reading.y - shown.low) / (shown.high - shown.low);
    return Point{frame.low.x + frame.size().x * (reading.x - 0.5) / static_cast<double>(part_count),
                 frame.high.y - frame.size().y * share};
  };
  Drawing drawing{{940, 196}, colours::page};
  drawing.add(Fill{{rectangle(frame)}, colours::panel});

  Path labelled;
  for (const auto& [level, colour] : {std::pair(limits.high, colours::bad),
                                      {limits.low, colours::bad},
                                      {gauge.nominal.nominal_diameter, colours::faint}}) {
    const Point left{frame.low.x, place({0, level}).y};
    drawing.add(Stroke{{left, {frame.high.x, left.y}}, colour});
    if (std::ranges::all_of(labelled, [&](Point one) { return norm(one - left) > text_size; })) {
      labelled.push_back(left);
      drawing.add(
          Text{left + Point{-8, 4}, fmt::format("{:.6g}", level), colour, text_size, Align::right});
    }
  }
  for (std::size_t part = 1; part <= part_count; part += (part_count + 19) / 20) {
    drawing.add(Text{{place({static_cast<double>(part), shown.low}).x, frame.high.y + 18},
                     std::to_string(part),
                     colours::faint,
                     text_size,
                     Align::centre});
  }
  Path line(gauge.readings.size());
  std::ranges::transform(gauge.readings, line.begin(), place);
  drawing.add(Stroke{line, colours::second});
  for (const Point reading : gauge.readings) {
    const bool passes = reading.y >= limits.low && reading.y <= limits.high;
    const double width = passes && part_count > 100 ? 3 : 7;
    drawing.add(Stroke{{place(reading)}, passes ? colours::second : colours::bad, width});
  }
  return drawing;
}

}  // namespace contourmatch::detail
