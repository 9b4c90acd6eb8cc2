#include <algorithm>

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
bool is_meant_as_pixels(const detail::Operand& model, const std::vector<Instance>& instances) {
  constexpr double beyond_chance = 0.9;
  return model.options.pixel_size == Point{1, 1} &&
         std::ranges::any_of(instances,
                             [](const Instance& one) { return one.coverage >= beyond_chance; });
}

}  // namespace

FindReport find(const Input& model, const Input& scene, const FindOptions& options) {
  const std::array inputs = detail::facing_each_other(model, scene);
  const detail::Operand& sought = detail::operand_of(inputs[0]);
  const detail::Operand& seen = detail::operand_of(inputs[1]);
  const Model& taught = sought.taught_model();
  const bool is_by_edges = seen.has_pixels() && options.method != Method::outline;
  const bool has_other_unit = units_differ(sought, seen, options);

  detail::Stopwatch stopwatch;
  // A search for the near miss would only advise what is not the cause.
  const bool explains_miss = (options.explain_miss || options.warn) && !has_other_unit;
  detail::Finding found = detail::named(seen.name(), [&] {
    return seen.has_pixels() ? detail::find_in(taught, seen.prepared(), options, explains_miss)
                             : detail::find_in(taught, seen.shape(), options, explains_miss);
  });
  const double match_ms = stopwatch.lap_ms();

  if (has_other_unit && !is_meant_as_pixels(sought, found.instances)) {
    found.doubts.emplace_back("units-differ",
                              "the model is in a unit of length, and the scene is in pixels; give "
                              "the scene a `pixel_size` or a `calibration`");
  }
  for (Warning& doubt : found.doubts) {
    if (options.warn) {
      options.warn(doubt.text());
    }
    doubt = seen.own(doubt);
  }
  return {detail::report_of(detail::FindOutcome{inputs[0], inputs[1], found.instances, is_by_edges,
                                                options.scale_range.has_value(), match_ms},
                            detail::files_of({model, scene}),
                            {is_by_edges ? sought.provenance.warnings : sought.shape_warnings(),
                             seen.provenance.warnings, found.doubts},
                            !found.instances.empty()),
          found.instances};
}

}  // namespace contourmatch::jobs
