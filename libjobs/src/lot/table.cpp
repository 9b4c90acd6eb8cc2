#include "lot/table.hpp"

#include <fmt/format.h>

#include "contourmatch/names.hpp"

namespace contourmatch::detail {
namespace {

/// In quotes, and after an apostrophe if a spreadsheet would take it for a formula.
std::string text_cell(std::string_view text) {
  if (text.empty()) {
    return {};
  }
  const std::size_t first = std::min(text.find_first_not_of(' '), text.size() - 1);
  std::string cell = std::string_view("=+-@").find(text[first]) != std::string::npos ? "\"'" : "\"";
  for (const char c : text) {
    cell.append(c == '"' ? 2 : 1, c);
  }
  return cell + '"';
}

std::string number_cell(std::optional<double> value) {
  return value ? fmt::format("{:.9g}", *value + 0.0) : "";
}

struct Characteristic {
  std::string name;
  double nominal = 0;
  std::optional<double> measured;
  Range limits;
  bool passes = false;
  std::optional<Point> place;
};

std::string row_of(const std::string& part, const Characteristic& one) {
  return fmt::format("{},{},{},{},{},{},{},{},\r\n", text_cell(part), one.name,
                     number_cell(one.nominal), number_cell(one.measured),
                     number_cell(one.limits.low), number_cell(one.limits.high),
                     one.passes ? "pass" : "fail",
                     one.place ? number_cell(one.place->x) + ',' + number_cell(one.place->y) : ",");
}

}  // namespace

std::string verdict_row(const std::string& part, std::string_view verdict,
                        const std::string& note) {
  return fmt::format("{},part,,,,,{},,,{}\r\n", text_cell(part), verdict, text_cell(note));
}

std::string characteristic_rows(const std::string& part, const Inspection& inspection,
                                Range tolerance, std::span<const std::size_t> numbers) {
  std::string rows = row_of(part, {"defects",
                                   0,
                                   static_cast<double>(inspection.defects.size()),
                                   {},
                                   inspection.defects.empty()});
  for (std::size_t number = 0; const Defect& defect : inspection.defects) {
    rows += row_of(part, {fmt::format("defect {} {}", ++number, name_of(defect.kind)), 0,
                          defect.depth, tolerance, false, defect.reference_position});
  }
  for (std::size_t i = 0; i < inspection.circles.size(); ++i) {
    const Circle& circle = inspection.circles[i];
    const auto measured = [&](double value) {
      return circle.is_measured ? std::optional(value) : std::nullopt;
    };
    rows += row_of(part, {fmt::format("circle {} diameter", numbers[i]), circle.nominal_diameter,
                          measured(circle.diameter), circle.diameter_limits,
                          circle.diameter_passes(), circle.reference_centre});
    rows += row_of(part, {fmt::format("circle {} offset", numbers[i]),
                          0,
                          measured(circle.offset),
                          {0, circle.offset_limit},
                          circle.offset_passes(),
                          circle.reference_centre});
  }
  return rows;
}

}  // namespace contourmatch::detail
