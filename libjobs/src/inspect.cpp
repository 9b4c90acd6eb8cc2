#include "input/stopwatch.hpp"
#include "report.hpp"

namespace contourmatch::jobs {
namespace {

/// Those on an outline, less that its picture cuts it: the inspection allows for that, or says so.
Warnings inspected_warnings(const detail::Operand& operand) {
  Warnings warnings = operand.shape_warnings();
  std::erase_if(warnings, [](const Warning& one) { return one.code() == "cut-off"; });
  return warnings;
}

std::vector<Pose> likeliest_poses(const detail::Operand& reference, const detail::Operand& part,
                                  const InspectOptions& options) {
  const FindOptions search{
      .max_count = 3, .mirror = options.mirror, .threads = 1, .min_score = 0.01};
  std::vector<Pose> poses;
  for (const Instance& one :
       contourmatch::find(reference.taught_model(), part.prepared(), search)) {
    poses.push_back(one.pose);
  }
  return poses;
}

Warning why_not_found(const detail::Operand& reference, const detail::Operand& part) {
  if (reference.provenance.has_unit && part.in_pixels()) {
    return {"units-differ",
            "the reference is in a unit of length, and the part is in pixels; give the part a "
            "`pixel_size` or a `calibration`"};
  }
  return {
      "part-not-found",
      "its outline shows too little of the reference; check the unit and the `overlay`, give "
      "`all_parts` if it is not the largest thing in view, or `mirror` if it may lie face down"};
}

/// Puts them in the coordinates of the reference's own file.
void turn_back_reference_places(Inspection& inspection) {
  for (Defect& defect : inspection.defects) {
    defect.reference_position.y = -defect.reference_position.y;
  }
  for (Circle& circle : inspection.circles) {
    circle.reference_centre.y = -circle.reference_centre.y;
  }
}

}  // namespace

InspectReport inspect(const Input& reference, const Input& part, const InspectOptions& options) {
  const std::array inputs = detail::facing_each_other(reference, part);
  const detail::Operand& nominal = detail::operand_of(inputs[0]);
  const detail::Operand& actual = detail::operand_of(inputs[1]);
  InspectOptions laid = options;
  const bool is_turned_over = &nominal != &detail::operand_of(reference);
  if (is_turned_over) {
    laid.ignore = Pose{.yy = -1} * std::move(laid.ignore);
    laid.datum = Pose{.yy = -1} * std::move(laid.datum);
  }
  const Model& model = nominal.reference_model();
  const detail::Viewed seen = detail::named(actual.name(), [&] { return actual.viewed(); });

  const auto search = [&] { return likeliest_poses(nominal, actual, options); };

  detail::Stopwatch stopwatch;
  detail::JudgedInspection judged =
      detail::named(detail::joined_names(actual, "against", nominal), [&] {
        return detail::inspect_viewed(nominal.viewed(), model, seen, laid,
                                      actual.has_pixels() ? search : detail::PixelSearch());
      });
  const double inspect_ms = stopwatch.lap_ms();

  if (judged.verdict == PartVerdict::not_found) {
    judged.doubts.push_back(why_not_found(nominal, actual));
  }
  for (Warning& doubt : judged.doubts) {
    doubt = actual.own(doubt);
  }
  if (is_turned_over) {
    turn_back_reference_places(judged);
  }
  const Inspection& inspection = judged;
  return {
      detail::report_of(detail::InspectOutcome{inputs[0], inputs[1], inspection, laid.tolerance,
                                               std::move(laid.ignore), inspect_ms},
                        detail::files_of({reference, part}),
                        {inspected_warnings(nominal), inspected_warnings(actual), judged.doubts},
                        inspection.verdict == PartVerdict::pass),
      inspection};
}

}  // namespace contourmatch::jobs
