// The one file of this library that includes nlohmann-json, which is slow to compile.
#include "present/json.hpp"

#include <nlohmann/json.hpp>

#include "contourmatch/names.hpp"
#include "files/writers.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {
namespace {

using Json = nlohmann::ordered_json;

// Adding zero turns -0 into 0.
Json to(double value) {
  return value + 0.0;
}

Json to(Point point) {
  return {to(point.x), to(point.y)};
}

Json to(const Pose& pose) {
  return {{to(pose.xx), to(pose.xy), to(pose.tx)}, {to(pose.yx), to(pose.yy), to(pose.ty)}};
}

template <typename Enum>
requires std::is_enum_v<Enum> Json to(Enum value) {
  return name_of(value);
}

template <std::ranges::range Values>
Json to(const Values& values) {
  Json array = Json::array();
  for (const auto& value : values) {
    array.push_back(to(value));
  }
  return array;
}

template <typename Value>
Json to(const std::optional<Value>& value) {
  return value ? to(*value) : Json();
}

void add_pose(Json& object, const Pose& pose, const Operand& from, const Operand& onto) {
  object["matrix"] = to(pose);
  if (const std::optional<Pose> in_pixels = pose_in_pixels(pose, from, onto)) {
    object["pixel_matrix"] = to(*in_pixels);
  }
  object["angle_deg"] = to(pose.angle_deg());
  object["translation"] = to(pose.translation());
  object["scale"] = to(pose.scale());
  object["mirrored"] = pose.mirrored();
}

Json instance_json(const Instance& instance, const jobs::Input& from, const jobs::Input& onto) {
  Json object;
  add_pose(object, instance.pose, operand_of(from), operand_of(onto));
  if (const std::optional<Homography>& homography = instance.homography) {
    object["homography"] = to(homography->rows);
    if (const auto in_pixels =
            homography_in_pixels(*homography, operand_of(from), operand_of(onto))) {
      object["pixel_homography"] = to(in_pixels->rows);
    }
  }
  object["position"] = to(instance.position);
  object["covariance"] = to(instance.covariance);
  object["coverage"] = to(instance.coverage);
  object["rms"] = to(instance.rms);
  return object;
}

Json timing_json(std::initializer_list<jobs::Input> inputs, const char* work = nullptr,
                 double work_ms = 0) {
  double read_ms = 0;
  double extract_ms = 0;
  for (const jobs::Input& input : inputs) {
    read_ms += operand_of(input).read_ms;
    extract_ms += operand_of(input).extract_ms();
  }
  Json timing{{"read", read_ms}, {"extract", extract_ms}};
  if (work != nullptr) {
    timing[work] = work_ms;
  }
  return timing;
}

/// The input's name, and its number if it is a frame of a stream.
Json source_json(const char* field, const jobs::Input& input) {
  Json object{{field, input.name()}};
  if (const std::optional<std::size_t> frame = operand_of(input).frame) {
    object["frame"] = *frame;
  }
  return object;
}

Json fields_of(const MatchOutcome& outcome) {
  const Match& match = outcome.match;
  Json object = instance_json(match, outcome.moving, outcome.fixed);
  object["metric"] = to(match.metric);
  object["value"] = to(match.value);
  object["cmmr"] = to(match.cmmr);
  object["hausdorff"] = to(match.hausdorff);
  object["witness"] = to(match.witness);
  object["lower_bound"] = to(match.lower_bound);
  object["certified"] = match.certified;
  object["stop"] = to(match.stop);
  object["verdict"] = to(match.verdict);
  object["ties"] = to(match.ties);
  object["angle_free"] = match.angle_free;
  if (match.homography) {
    object["motion_free"] = match.motion_free;
  }
  object["timing_ms"] = timing_json({outcome.moving, outcome.fixed}, "match", outcome.match_ms);
  return object;
}

Json fields_of(const FindOutcome& outcome) {
  Json object = source_json("scene", outcome.scene);
  object["matches"] = Json::array();
  const auto path_of = [&](std::size_t model) {
    const std::string& name = operand_of(outcome.models[model]).provenance.name;
    return name.empty() ? std::to_string(model) : name;
  };
  for (const Detection& detection : outcome.found.matches) {
    Json match = instance_json(detection, outcome.models[detection.model], outcome.scene);
    match["model"] = path_of(detection.model);
    match["score"] = to(detection.score);
    match["ties"] = to(detection.ties);
    object["matches"].push_back(std::move(match));
  }
  for (std::size_t model = 0; model < outcome.models.size(); ++model) {
    object["counts"][path_of(model)] = outcome.count_of(model);
  }
  object["stop"] = to(outcome.found.stop);
  if (outcome.tracks) {
    object["tracked"] = outcome.found.tracked;
  }
  object["timing_ms"] = timing_json({outcome.scene}, "match", outcome.match_ms);
  return object;
}

Json fields_of(const TeachOutcome& outcome) {
  const Model& model = outcome.model.model();
  return {{"separated", outcome.is_separated},
          {"pick", to(model.centre())},
          {"radius", to(model.radius())},
          {"timing_ms", timing_json({outcome.picture})}};
}

Json defect_json(const Defect& defect) {
  const auto [low, high] = defect.box;
  return {{"kind", to(defect.kind)},
          {"position", to(defect.position)},
          {"box", to(std::array{low.x, low.y, high.x - low.x, high.y - low.y})},
          {"reference_position", to(defect.reference_position)},
          {"depth", to(defect.depth)},
          {"length", to(defect.length)},
          {"area", to(defect.area)}};
}

Json circle_json(const Circle& circle) {
  const auto measured = [&](auto value) { return circle.is_measured ? to(value) : Json(); };
  return {{"centre", measured(circle.centre)},
          {"diameter", measured(circle.diameter)},
          {"nominal_diameter", to(circle.nominal_diameter)},
          {"offset", measured(circle.offset)},
          {"reference_centre", to(circle.reference_centre)},
          {"verdict", to(circle.passes() ? Verdict::pass : Verdict::fail)}};
}

Json fields_of(const InspectOutcome& outcome) {
  const Inspection& inspection = outcome.inspection;
  Json object = source_json("part", outcome.part);
  object["verdict"] = to(inspection.verdict);
  Json placed = instance_json(inspection, outcome.reference, outcome.part);
  placed["deviation"] = {{"min", to(inspection.deviation.low)},
                         {"max", to(inspection.deviation.high)},
                         {"rms", to(inspection.deviation_rms)}};
  for (const auto& field : placed.items()) {
    object[field.key()] = inspection.verdict == PartVerdict::not_found ? Json() : field.value();
  }
  object["defects"] = Json::array();
  object["circles"] = Json::array();
  for (const Defect& defect : inspection.defects) {
    object["defects"].push_back(defect_json(defect));
  }
  for (const Circle& circle : inspection.circles) {
    object["circles"].push_back(circle_json(circle));
  }
  object["timing_ms"] = timing_json({outcome.part}, "inspect", outcome.inspect_ms);
  return object;
}

Json fields_of(const DistanceOutcome& outcome) {
  Json object;
  if (outcome.label) {
    object["label"] = *outcome.label;
  }
  object["metric"] = to(outcome.options.metric);
  object["value"] = nullptr;
  if (const std::optional<Distance>& distance = outcome.distance) {
    object["value"] = to(distance->value);
    object["a_to_b"] = to(distance->a_to_b);
    object["b_to_a"] = to(distance->b_to_a);
    if (distance->witness) {
      object["witness"] = to(distance->witness);
    }
    if (outcome.options.hull) {
      object["overlap_area"] = to(distance->overlap_area);
      object["iou"] = to(distance->iou);
    }
    if (distance->surface_dice) {
      object["surface_dice"] = to(distance->surface_dice);
    }
  }
  if (outcome.overlap) {
    object["dice"] = to(outcome.overlap->dice);
    object.emplace("iou", to(outcome.overlap->iou));
  }
  if (outcome.tolerance) {
    object["verdict"] = to(outcome.passes() ? Verdict::pass : Verdict::fail);
  }
  object["timing_ms"] = timing_json({outcome.a, outcome.b}, "distance", outcome.distance_ms);
  return object;
}

Json fields_of(const SearchOutcome& outcome) {
  const Operand& query = operand_of(outcome.query);
  Json object = source_json("query", outcome.query);
  object["results"] = Json::array();
  for (const Hit& hit : outcome.hits) {
    const Operand& member = operand_of(outcome.catalogue.members()[hit.index]);
    Json result{{"path", member.provenance.name}, {"value", to(hit.value)}};
    add_pose(result, hit.pose, query, member);
    object["results"].push_back(std::move(result));
  }
  object["timing_ms"] = timing_json({outcome.query}, "search", outcome.search_ms);
  return object;
}

Json fields_of(const ExtractOutcome& outcome) {
  const Shape& shape = outcome.input.shape();
  const std::optional<DrawingInfo>& drawing = operand_of(outcome.input).drawing;
  const Census census = count_parts(shape);
  return {{"parts", census.parts},
          {"holes", census.holes},
          {"vertices", shape.vertex_count()},
          {"area", to(census.area)},
          {"perimeter", to(shape.perimeter())},
          {"foreground", to(outcome.input.provenance().foreground)},
          {"size", to(Box::around(shape).size())},
          {"unit", drawing && !drawing->unit.empty() ? Json("mm") : Json()},
          {"layers", drawing ? drawing->layers : std::vector<std::string>()},
          {"timing_ms", timing_json({outcome.input})}};
}

Json fields_of(const CalibrateOutcome& outcome) {
  const CalibrationFit& fit = outcome.fit;
  Json object{{"rms", to(fit.rms)}, {"pixel_size", to(fit.pixel_size)}, {"pictures", outcome.used}};
  if (!fit.residuals.empty()) {
    object["residuals"] = to(fit.residuals);
    object["leave_one_out"] = to(fit.leave_one_out);
    object["outliers"] = fit.outliers;
  }
  return object;
}

}  // namespace

std::string json_of(const Outcome& outcome, const Warnings& warnings, Spelling spelling) {
  Json object = std::visit([](const auto& one) { return fields_of(one); }, outcome);
  object["warnings"] = Json::array();
  object["warning_codes"] = Json::array();
  for (const Warning& warning : warnings) {
    object["warnings"].push_back(warning.text(spelling));
    object["warning_codes"].push_back(warning.code());
  }
  std::string line = object.dump(-1, ' ', false, Json::error_handler_t::replace);
  // As a tree, a million vertices would take ten times the memory of their text.
  if (const auto* const extracted = std::get_if<ExtractOutcome>(&outcome)) {
    line.insert(line.size() - 1, ",\"geometry\":" + to_geojson(extracted->input.shape()));
  }
  return line + '\n';
}

}  // namespace contourmatch::detail
