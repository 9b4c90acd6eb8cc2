#include "present/inspection_text.hpp"

#include <fmt/format.h>

#include "contourmatch/names.hpp"
#include "present/summary.hpp"

namespace contourmatch::detail {
namespace {

std::string circle_text(const Circle& circle, const Units& units) {
  const std::string nominal = units.coordinate(circle.nominal_diameter);
  if (!circle.is_measured) {
    return fmt::format("{} across, at {} of the reference, is not there  FAIL", nominal,
                       units.place(circle.reference_centre));
  }
  return fmt::format("{} across for {}; centre {}, {} off{}", units.coordinate(circle.diameter),
                     nominal, units.place(circle.centre), units.length(circle.offset),
                     circle.passes() ? "" : "  FAIL");
}

}  // namespace

std::string verdict_word(PartVerdict verdict) {
  return verdict == PartVerdict::pass   ? "PASS"
         : verdict == PartVerdict::fail ? "FAIL"
                                        : "NOT FOUND";
}

std::string findings_text(const Inspection& inspection) {
  if (inspection.verdict == PartVerdict::not_found) {
    return {};
  }
  const std::size_t count = inspection.circles.size();
  const std::size_t bad = count - std::ranges::count_if(inspection.circles, &Circle::passes);
  const std::string defects =
      inspection.defects.empty() ? "no defect" : counted(inspection.defects.size(), "defect");
  return bad == 0
             ? defects
             : fmt::format("{}, {} of {} out of tolerance", defects, bad, counted(count, "circle"));
}

std::string signed_length(double value, const Units& units) {
  return (value > 0 ? "+" : "") + units.length(value + 0.0);
}

std::string text_of(const InspectOutcome& outcome) {
  const Operand& part = operand_of(outcome.part);
  const Inspection& inspection = outcome.inspection;
  std::string text = part.name_or("the part") + ": " + verdict_word(inspection.verdict);
  if (inspection.verdict == PartVerdict::not_found) {
    return text + '\n';
  }
  const Units units = part.units();
  text += ", " + findings_text(inspection) + '\n';
  text +=
      row("pose", fmt::format("{}{} at {}; {} seen", inspection.pose.mirrored() ? "mirrored, " : "",
                              degrees(inspection.pose.angle_deg()),
                              units.place(inspection.position), percent(inspection.coverage)));
  text += row("deviation",
              fmt::format("{} to {}; {} rms", signed_length(inspection.deviation.low, units),
                          signed_length(inspection.deviation.high, units),
                          units.length(inspection.deviation_rms)));
  for (std::size_t number = 0; const Defect& defect : inspection.defects) {
    text += row(fmt::format("defect {}", ++number),
                fmt::format("{} of {} at {}; {} long, area {}", name_of(defect.kind),
                            signed_length(defect.depth, units), units.place(defect.position),
                            units.length(defect.length), units.area(defect.area)));
  }
  for (std::size_t number = 0; const Circle& circle : inspection.circles) {
    text += row(fmt::format("circle {}", ++number), circle_text(circle, units));
  }
  return text;
}

}  // namespace contourmatch::detail
