#include <algorithm>

#include "camera/projection.hpp"
#include "input/stopwatch.hpp"
#include "pictures.hpp"
#include "report.hpp"

namespace contourmatch::jobs {
namespace {

/// Whether the model is in a unit of length, the scene is in pixels, and no scale may bridge them.
bool units_differ(const detail::Operand& model, const detail::Operand& scene,
                  const FindOptions& options) {
  return model.provenance.has_unit && scene.in_pixels() && !options.scale_range;
}

/// A drawing's unit may be meant as pixels, as an SVG's often is. Seeing nearly all of it shows
/// that.
bool is_meant_as_pixels(const detail::Operand& model, std::size_t number, const Detections& found) {
  constexpr double beyond_chance = 0.9;
  return model.options.pixel_size == Point{1, 1} &&
         std::ranges::any_of(found.matches, [&](const Detection& one) {
           return one.model == number && one.coverage >= beyond_chance;
         });
}

/// Warns if a part lies where the scene's calibration was not fitted.
std::optional<Warning> doubt_about_places(const detail::Operand& scene,
                                          std::span<const Model> models, const Detections& found) {
  const std::optional<Calibration> camera = detail::camera_of(scene.options);
  if (!camera) {
    return std::nullopt;
  }
  Shape places;
  for (const Detection& one : found.matches) {
    places.points.push_back(one.pose * models[one.model].centre());
    places.points.push_back(one.position);
  }
  return detail::doubt_about_reach(*camera, places);
}

}  // namespace

FindReport find(const Input& model, const Input& scene, const FindOptions& options) {
  return find_all({{model}}, scene, options);
}

FindReport find_all(const Kit& kit, const Input& scene, const FindOptions& given) {
  FindOptions options = given;
  const auto picture = std::ranges::find_if(
      kit.models, [](const Input& model) { return detail::operand_of(model).is_picture(); });
  detail::FindOutcome outcome{
      {}, picture == kit.models.end() ? scene : detail::facing_each_other(*picture, scene)[1]};
  const detail::Operand& seen = detail::operand_of(outcome.scene);
  outcome.is_by_edges = seen.has_pixels() && options.method != Method::outline;
  outcome.has_scale = options.scale_range || options.motion != Motion::rigid;
  std::vector<Model> models;
  Warnings of_models = kit.warnings;
  bool has_other_unit = false;
  for (const Input& model : kit.models) {
    const detail::Operand& sought =
        detail::operand_of(outcome.models.emplace_back(detail::facing(model, seen.facing())));
    models.push_back(sought.taught_model());
    has_other_unit |= units_differ(sought, seen, options);
    std::ranges::copy(outcome.is_by_edges ? sought.provenance.warnings : sought.shape_warnings(),
                      std::back_inserter(of_models));
  }

  if (!models.empty()) {
    options.pick = detail::facing_point(options.pick, kit.models[0], outcome.models[0]);
  }

  detail::Stopwatch stopwatch;
  // A search for the near miss would only advise what is not the cause.
  const bool explains_miss = (options.explain_miss || options.warn) && !has_other_unit;
  detail::Finding found = detail::named(seen.name(), [&] {
    return seen.has_pixels() ? detail::find_in(models, seen.prepared(), options, explains_miss)
                             : detail::find_in(models, seen.shape(), options, explains_miss);
  });
  outcome.match_ms = stopwatch.lap_ms();
  outcome.found = {found.matches, found.stop, found.tracked};
  outcome.tracks = options.track.has_value();
  if (const auto doubt = doubt_about_places(seen, models, found)) {
    found.doubts.push_back(*doubt);
  }

  for (std::size_t number = 0; number < models.size(); ++number) {
    const detail::Operand& sought = detail::operand_of(outcome.models[number]);
    if (units_differ(sought, seen, options) && !is_meant_as_pixels(sought, number, found)) {
      found.doubts.emplace_back(
          "units-differ",
          "the model is in a unit of length, and the scene is in pixels; give "
          "the scene a `pixel_size` or a `calibration`");
      break;
    }
  }
  for (Warning& doubt : found.doubts) {
    if (options.warn) {
      options.warn(doubt.text());
    }
    doubt = seen.own(doubt);
  }
  std::vector<Input> inputs = kit.models;
  inputs.push_back(scene);
  return {detail::report_of(outcome, detail::files_of(inputs),
                            {of_models, seen.provenance.warnings, found.doubts},
                            !found.matches.empty()),
          {found.matches.begin(), found.matches.end()},
          outcome.found};
}

}  // namespace contourmatch::jobs
