#include "present/summary.hpp"

#include <fmt/format.h>

#include "contourmatch/names.hpp"
#include "present/match_text.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {
namespace {

std::string label_text(const DistanceOutcome& outcome, int label) {
  const Operand& a = operand_of(outcome.a);
  const Operand& b = operand_of(outcome.b);
  const std::string text =
      outcome.distance ? metric_value(outcome.options.metric, outcome.distance->value, b.units())
                       : "missing from " + (a.outlined().extraction.shape.empty() ? a.name_or("A")
                                                                                  : b.name_or("B"));
  std::string scores = outcome.overlap ? fmt::format("; Dice {:.4f}", outcome.overlap->dice) : "";
  if (outcome.distance && outcome.distance->surface_dice) {
    scores += fmt::format("; surface Dice {:.4f}", *outcome.distance->surface_dice);
  }
  return row(fmt::format("label {}", label), text + scores + (outcome.passes() ? "" : "  FAIL"));
}

std::string drawing_text(const DrawingInfo& drawing, Point size) {
  const std::string unit = drawing.unit.empty()   ? ", in no declared unit"
                           : drawing.unit == "mm" ? " mm"
                                                  : " mm, drawn in " + drawing.unit;
  std::string layers;
  for (const std::string& layer : drawing.layers) {
    layers += (layers.empty() ? "" : ", ") + printable(layer);
  }
  return row("size", fmt::format("{:.6g} by {:.6g}{}", size.x, size.y, unit)) +
         row("layers", layers.empty() ? "none" : layers);
}

std::string detail_of(const jobs::Input& input) {
  const Operand& operand = operand_of(input);
  if (!operand.is_outlined()) {
    return fmt::format("{}: a picture; read in {:.2f} ms", operand.name(), operand.read_ms);
  }
  const std::optional<Foreground> foreground = input.provenance().foreground;
  return fmt::format(
      "{}: {}, {}; read in {:.2f} ms, extracted in {:.2f} ms", operand.name(),
      foreground ? fmt::format("a picture with a {} foreground", name_of(*foreground))
                 : "an outline file",
      counted(operand.outlined().extraction.shape.vertex_count(), "vertex", "vertices"),
      operand.read_ms, operand.extract_ms());
}

struct Details {
  using Lines = std::vector<std::string>;

  static std::string took(std::string_view verb, double ms) {
    return fmt::format("{} in {:.2f} ms", verb, ms);
  }
  Lines operator()(const MatchOutcome& one) const {
    return {detail_of(one.moving), detail_of(one.fixed), took("matched", one.match_ms)};
  }
  Lines operator()(const FindOutcome& one) const {
    Lines lines(one.models.size());
    std::ranges::transform(one.models, lines.begin(), detail_of);
    lines.insert(lines.end(), {detail_of(one.scene), took("searched", one.match_ms)});
    return lines;
  }
  Lines operator()(const TeachOutcome& one) const { return {detail_of(one.picture)}; }
  Lines operator()(const InspectOutcome& one) const {
    return {detail_of(one.reference), detail_of(one.part), took("inspected", one.inspect_ms)};
  }
  Lines operator()(const DistanceOutcome& one) const {
    return {detail_of(one.a), detail_of(one.b), took("measured", one.distance_ms)};
  }
  Lines operator()(const SearchOutcome& one) const {
    return {detail_of(one.query), took("searched", one.search_ms)};
  }
  Lines operator()(const ExtractOutcome& one) const { return {detail_of(one.input)}; }
  Lines operator()(const CalibrateOutcome& one) const {
    return one.first ? Lines{detail_of(*one.first)} : Lines();
  }
};

}  // namespace

std::vector<std::string> details_of(const Outcome& outcome) {
  return std::visit(Details(), outcome);
}

std::string text_of(const MatchOutcome& outcome) {
  const Operand& moving = operand_of(outcome.moving);
  const Operand& fixed = operand_of(outcome.fixed);
  const std::string text = match_text(outcome.match, outcome.options, moving.units(), fixed.units(),
                                      fixed.facing() == YAxis::up);
  if (outcome.match.homography && outcome.options.motion == Motion::perspective) {
    const auto in_pixels = homography_in_pixels(*outcome.match.homography, moving, fixed);
    return in_pixels ? text + matrix_rows("in pixels", *in_pixels) : text;
  }
  const std::optional<Pose> in_pixels = pose_in_pixels(outcome.match.pose, moving, fixed);
  return in_pixels ? text + matrix_rows("in pixels", *in_pixels, Units(true, 100)) : text;
}

std::string text_of(const FindOutcome& outcome) {
  const Operand& scene = operand_of(outcome.scene);
  const std::string name = scene.name_or("the scene");
  const std::vector<Detection>& matches = outcome.found.matches;
  if (matches.empty()) {
    return name + ": nothing found\n";
  }
  constexpr std::string_view layout = "{:>4} {:>10} {:>10} {:>10} {:>5} {:>11} {:>6}{}{}\n";
  const bool is_kit = outcome.models.size() > 1;
  const Units units = scene.units();
  std::string text = fmt::format("{}: {}\n", name, counted(matches.size(), "instance"));
  text += fmt::format(layout, "#", "x", "y", "turn", "seen", "rms", "score",
                      outcome.has_scale ? "    scale" : "", is_kit ? "  model" : "");
  for (std::size_t number = 0; const Detection& match : matches) {
    const Pose& pose = match.pose;
    const std::string remarks =
        (is_kit ? "  " + outcome.short_name(match.model) : "") +
        (pose.mirrored() ? "  mirrored" : "") +
        (match.ties.empty() ? "" : "  (" + counted(match.ties.size(), "tie") + ")");
    text += fmt::format(layout, ++number, units.coordinate(match.position.x),
                        units.coordinate(match.position.y), degrees(pose.angle_deg()),
                        percent(match.coverage), units.length(match.rms), decimal(match.score, 3),
                        outcome.has_scale ? fmt::format(" {:8.4f}", pose.scale()) : "", remarks);
  }
  return text;
}

std::string text_of(const TeachOutcome& outcome) {
  const Model& model = outcome.model.model();
  return row("part", outcome.is_separated ? census_text(model.shape()) : "the whole crop") +
         row("pick", operand_of(outcome.model).units().place(model.centre()));
}

std::string text_of(const DistanceOutcome& outcome) {
  if (outcome.label || !outcome.distance) {
    return label_text(outcome, outcome.label.value_or(0));
  }
  const Distance& result = *outcome.distance;
  const Metric metric = outcome.options.metric;
  const Units units = operand_of(outcome.b).units();
  const auto figure = [&](double value) { return metric_value(metric, value, units); };
  std::string text = row(name_of(metric), figure(result.value));
  if (metric != Metric::min && metric != Metric::min_vertex) {
    text += row("A to B", figure(result.a_to_b)) + row("B to A", figure(result.b_to_a));
  }
  if (result.witness) {
    const auto [on_a, on_b] = *result.witness;
    text += row("between", units.place(on_a) + " of A and " + units.place(on_b) + " of B");
  }
  if (result.overlap_area && result.iou) {
    text += row("overlap",
                fmt::format("{}; IoU {:.4f}", units.area(*result.overlap_area), *result.iou));
  }
  if (outcome.overlap) {
    text += row("pixels", fmt::format("Dice {:.4f}; IoU {:.4f}", outcome.overlap->dice,
                                      outcome.overlap->iou));
  }
  if (result.surface_dice && outcome.options.within) {
    text += row("surface", fmt::format("Dice {:.4f} within {}", *result.surface_dice,
                                       units.length(*outcome.options.within)));
  }
  if (outcome.tolerance) {
    text += row("verdict",
                (outcome.passes() ? "PASS: within " : "FAIL: over ") + figure(*outcome.tolerance));
  }
  return text;
}

std::string text_of(const SearchOutcome& outcome) {
  constexpr std::string_view layout = "{:>4} {:>12} {:>10}{}  {}{}\n";
  const Operand& query = operand_of(outcome.query);
  const std::vector<jobs::Input>& members = outcome.catalogue.members();
  const Units units = query.units();
  std::string text = fmt::format("{}: the best {} of {}\n", query.name_or("the query"),
                                 outcome.hits.size(), members.size());
  text += fmt::format(layout, "#", "rms", "turn", outcome.has_scale ? "    scale" : "", "file", "");
  std::size_t rank = 0;
  for (const Hit& hit : outcome.hits) {
    text += fmt::format(layout, ++rank, units.length(hit.value), degrees(hit.pose.angle_deg()),
                        outcome.has_scale ? fmt::format(" {:8.4g}", hit.pose.scale()) : "",
                        operand_of(members[hit.index]).name_or(std::to_string(hit.index)),
                        hit.pose.mirrored() ? " (mirrored)" : "");
  }
  return text;
}

std::string text_of(const ExtractOutcome& outcome) {
  const Operand& input = operand_of(outcome.input);
  const Shape& shape = input.shape();
  const Units units = input.units();
  const Box bounds = Box::around(shape);
  const std::string text =
      row("shape", census_text(shape)) + row("area", units.area(shape.area())) +
      row("perimeter", units.length(shape.perimeter())) +
      row("bounds", units.place(bounds.low) + " to " + units.place(bounds.high));
  if (input.drawing) {
    return text + drawing_text(*input.drawing, bounds.size());
  }
  const std::optional<Foreground> foreground = outcome.input.provenance().foreground;
  return foreground ? text + row("foreground", name_of(*foreground)) : text;
}

std::string text_of(const CalibrateOutcome& outcome) {
  const CalibrationFit& fit = outcome.fit;
  std::string text;
  for (std::size_t i = 0; i < fit.residuals.size(); ++i) {
    text += row(fmt::format("point {}", i + 1),
                fmt::format("{:.3g} off{}", fit.residuals[i],
                            std::ranges::count(fit.outliers, i) > 0 ? ", and left out" : ""));
  }
  if (fit.leave_one_out) {
    text += row("expect", fmt::format("{:.3g} rms, as each point is off when it is left out",
                                      *fit.leave_one_out));
  }
  if (text.empty()) {
    text = row("boards",
               fmt::format("{} of {}", outcome.used.size(), counted(fit.views.size(), "picture")));
  }
  return text + row("fit", fmt::format("{:.3g} px rms", fit.rms)) +
         row("pixel", fmt::format("{:.5g} on the plane, in the middle", fit.pixel_size));
}

std::string census_text(const Shape& shape) {
  const Census counts = count_parts(shape);
  return fmt::format("{}, {}, {}", counted(counts.parts, "part"), counted(counts.holes, "hole"),
                     counted(shape.vertex_count(), "vertex", "vertices"));
}

}  // namespace contourmatch::detail
