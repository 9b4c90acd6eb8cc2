#include "contourmatch/inspect.hpp"

#include "inspect/alignment.hpp"
#include "inspect/border.hpp"
#include "inspect/circles.hpp"
#include "inspect/defects.hpp"
#include "options.hpp"
#include "scene/model_data.hpp"
#include "shape/validation.hpp"
#include "support/figure.hpp"

namespace contourmatch {
namespace detail {
namespace {

// In pixels:
/// Nothing is judged so near to a border that cuts the part, as the edges there are half seen.
constexpr double border_margin = 6;
/// The radius to which blur rounds a corner. It covers a Gaussian of 1.5 pixels.
constexpr double optical_rounding = 3;
/// How far a traced circle's edge may stray from it.
constexpr double tracing_noise = 0.75;

/// Stretches within this many tolerances of each other are one defect.
constexpr double join_in_tolerances = 3;
constexpr double most_inspected_samples = 1 << 20;

bool has_region(const Shape& shape) {
  return Shape{shape.polygons}.perimeter() > 0;
}

void validate_inspection(const InspectOptions& options) {
  const auto [low, high] = options.tolerance;
  refuse_if(!(low <= 0 && high >= 0 && low < high && std::isfinite(high - low)),
            "`tolerance` must be a positive distance, or a low and a high limit with 0 between");
  refuse_if(options.min_length && !(*options.min_length >= 0), "`min_length` must not be negative");
  refuse_if(!(options.elastic >= 0 && options.elastic < infinity),
            "`elastic` must be a distance, and not negative");
  refuse_if(!std::isfinite(options.edge_offset), "`edge_offset` must be a distance");
  for (const auto& [regions, name] :
       {std::pair(&options.ignore, "`ignore`"), {&options.datum, "`datum`"}}) {
    if (!regions->empty()) {
      detail::validate(*regions, name);
      if (!has_region(*regions)) {
        throw OptionError(std::string(name) +
                          " needs closed regions, and has only lines or points");
      }
    }
  }
}

/// Which points of the reference's frame are judged.
class Scope {
 public:
  Scope(const Viewed& reference, const Viewed& part, const Pose& pose, const Shape& ignore)
      : reference_(reference.view),
        part_(part.view),
        is_reference_cut_(is_cut(reference)),
        is_part_cut_(is_cut(part)),
        pose_(pose),
        ignored_(ignore.empty() ? std::nullopt : std::optional<OutlineIndex>(ignore)) {}

  bool is_wanted(Point point) const {
    return !(is_reference_cut_ && reference_.inset(point) < border_margin) &&
           !(ignored_ && ignored_->contains(point));
  }
  bool is_in_view(Point point) const {
    return !is_part_cut_ || part_.inset(pose_ * point) >= border_margin;
  }

  std::vector<bool> judged_of(const SampledOutline& outline, bool is_part) const {
    std::vector<bool> judged(outline.size());
    for (const Run ring : outline.rings()) {
      // A reference picture says nothing of what lies loose beyond its frame.
      bool is_in_frame = !is_part || !reference_.inset;
      for (SegmentId id = ring.first; id < ring.end && !is_in_frame; ++id) {
        is_in_frame = reference_.inset(outline.point(id)) > 0;
      }
      for (SegmentId id = ring.first; id < ring.end && is_in_frame; ++id) {
        judged[id] = is_wanted(outline.point(id)) && is_in_view(outline.point(id));
      }
    }
    return judged;
  }

  /// The share of the reference that should be judged and is out of view, if that is too much.
  std::optional<double> share_missed(const SampledOutline& reference) const {
    // Two pictures of a larger whole never show quite the same of it.
    const double most = is_reference_cut_ ? 0.1 : 0;
    double wanted = 0;
    double missed = 0;
    for (SegmentId id = 0; id < reference.size(); ++id) {
      if (is_wanted(reference.point(id))) {
        wanted += reference.length(id);
        missed += is_in_view(reference.point(id)) ? 0 : reference.length(id);
      }
    }
    refuse_if(wanted == 0, "`ignore` covers the whole reference, so nothing is left to judge");
    return missed > most * wanted ? std::optional(missed / wanted) : std::nullopt;
  }

 private:
  FieldOfView reference_;
  FieldOfView part_;
  bool is_reference_cut_;
  bool is_part_cut_;
  Pose pose_;
  std::optional<OutlineIndex> ignored_;
};

void sum_up(const Comparison& comparison, const std::function<Point(Point)>& to_part,
            Inspection& inspection) {
  double squares = 0;
  double length = 0;
  Range range{infinity, -infinity};
  inspection.profile.reserve(comparison.part.outline.size());
  for (const Measured* side : {&comparison.reference, &comparison.part}) {
    for (SegmentId id = 0; id < side->outline.size(); ++id) {
      if (const SampleDeviation& deviation = side->deviations[id]; deviation.is_judged) {
        range = {std::min(range.low, deviation.value), std::max(range.high, deviation.value)};
        squares += side->outline.length(id) * deviation.value * deviation.value;
        length += side->outline.length(id);
        if (side == &comparison.part) {
          inspection.profile.push_back({to_part(side->outline.point(id)), deviation.value});
        }
      }
    }
  }
  if (length > 0) {
    inspection.deviation = range;
    inspection.deviation_rms = std::sqrt(squares / length);
  }
}

/// Everything after the pose, in the reference's frame.
void judge(const Viewed& reference, const Viewed& part, const InspectOptions& options,
           JudgedInspection& inspection) {
  const Pose& pose = inspection.pose;
  const double tolerance = (options.tolerance.high - options.tolerance.low) / 2;
  const double pixel = std::max(reference.view.pixel, part.view.pixel);
  const double step =
      std::max(pixel > 0 ? pixel : tolerance / 4,
               (reference.shape.perimeter() + part.shape.perimeter()) / most_inspected_samples);
  const double half_chord = std::max(1.5 * step, tolerance / 2);
  const Scope scope(reference, part, pose, options.ignore);

  const SampledOutline nominal(reference.shape, step, half_chord);
  SampledOutline actual(pose.inverse() * part.shape, step, half_chord);
  if (options.edge_offset != 0) {
    actual = actual.moved(
        [&](SegmentId id) { return actual.point(id) + options.edge_offset * actual.normal(id); });
  }
  ElasticField field;
  if (options.elastic > 0) {
    field = {actual, scope.judged_of(actual, true), nominal, options.elastic, tolerance};
    actual = actual.moved([&](SegmentId id) { return field.straightened(actual.point(id)); });
  }
  // A reference that is a picture has been rounded already.
  const double rounding = reference.view.pixel > 0 ? 0 : optical_rounding * part.view.pixel;
  Comparison comparison =
      compare(nominal, actual, {scope.judged_of(nominal, false), scope.judged_of(actual, true)},
              options.tolerance, rounding);

  const auto to_part = [&](Point point) { return pose * field.bent(point); };
  inspection.defects = find_defects(comparison, std::max(join_in_tolerances * tolerance, 2 * step),
                                    options.min_length.value_or(2 * tolerance), to_part);
  inspection.circles = measure_circles(reference.shape, tracing_noise * reference.view.pixel,
                                       comparison, field, pose, options.tolerance);
  sum_up(comparison, to_part, inspection);

  const std::optional<double> missed = scope.share_missed(nominal);
  if (missed) {
    inspection.doubts.push_back(
        {"out-of-view",
         "{}% of the reference lies beyond the picture's border, so the part cannot pass; bring it "
         "into view, or `ignore` that region",
         {figure(100 * *missed, 2)}});
  }
  const bool passes = inspection.defects.empty() && !missed &&
                      std::ranges::all_of(inspection.circles, &Circle::passes);
  inspection.verdict = passes ? PartVerdict::pass : PartVerdict::fail;
}

}  // namespace

std::optional<Model> model_of_cut(const Viewed& reference) {
  if (!is_cut(reference)) {
    return std::nullopt;
  }
  Shape edges = true_edges(reference);
  validate_for_matching(edges, "the reference");
  return Internals::make<Model>(std::move(edges), std::nullopt, true);
}

JudgedInspection inspect_viewed(const Viewed& reference, const Model& model, const Viewed& part,
                                const InspectOptions& options, const PixelSearch& search) try {
  validate_inspection(options);
  if (!has_region(reference.shape)) {
    throw InputError("the reference has no closed outline, and inspection needs one");
  }
  JudgedInspection inspection{{{.coverage = 0}}};
  if (part.shape.empty()) {
    return inspection;
  }
  validate_for_matching(part.shape, "the part");
  if (!has_region(part.shape)) {
    throw InputError("the part has no closed outline, and inspection needs one");
  }
  if (const Shape edges = true_edges(part); !edges.empty()) {
    if (const std::optional<Instance> placed =
            align(model, edges, options, search, inspection.doubts)) {
      static_cast<Instance&>(inspection) = *placed;
      judge(reference, part, options, inspection);
    }
  }
  return inspection;
} catch (const Cancellation&) {
  return {{{.coverage = 0}}};
}

}  // namespace detail

Inspection inspect(const Model& reference, const Shape& part, const InspectOptions& options) {
  detail::JudgedInspection judged =
      detail::inspect_viewed({reference.shape()}, reference, {part}, options);
  return static_cast<Inspection&&>(judged);
}

}  // namespace contourmatch
