#include <set>

#include "input/stopwatch.hpp"
#include "report.hpp"

namespace contourmatch::jobs {
namespace {

void validate(std::optional<double> tolerance) {
  if (tolerance && !(*tolerance >= 0)) {
    throw OptionError("`tolerance` is negative; give the largest distance that passes");
  }
}

/// What would make the distance too low, if the input is a segmentation.
Warnings mask_doubts(const detail::Operand& operand) {
  Warnings warnings;
  if (operand.has_pixels()) {
    for (const Warning& doubt : detail::doubts_about_mask(operand.picture, operand.options,
                                                          operand.outlined().extraction)) {
      warnings.push_back(operand.own(doubt));
    }
  }
  return warnings;
}

DistanceReport measure(detail::DistanceOutcome outcome, std::initializer_list<Warnings> warnings) {
  const detail::Operand& a = detail::operand_of(outcome.a);
  const detail::Operand& b = detail::operand_of(outcome.b);
  const Shape& first = a.outlined().extraction.shape;
  const Shape& second = b.outlined().extraction.shape;
  if (!outcome.label || !(first.empty() || second.empty())) {
    detail::Stopwatch stopwatch;
    outcome.distance = detail::named(detail::joined_names(a, "and", b), [&] {
      return contourmatch::distance(first, second, outcome.options);
    });
    outcome.distance_ms = stopwatch.lap_ms();
  }
  return {detail::report_of(outcome, detail::files_of({outcome.a, outcome.b}), warnings,
                            outcome.passes()),
          outcome.distance, outcome.label};
}

/// A label is a palette's index.
const cv::Mat& labels_in(const detail::Operand& mask) {
  return mask.indices.empty() ? mask.picture : mask.indices;
}

std::set<int> labels_of_both(const std::array<Input, 2>& masks) {
  std::set<int> labels;
  for (const Input& input : masks) {
    const detail::Operand& mask = detail::operand_of(input);
    if (!mask.has_pixels() || mask.options.label) {
      throw OptionError((mask.name().empty() ? "" : mask.name() + ": ") +
                        "`each_label` is for two pictures, without `label`");
    }
    const cv::Rect whole({}, mask.picture.size());
    const cv::Mat view = labels_in(mask)(mask.options.roi.value_or(whole) & whole);
    std::ranges::copy(detail::named(mask.name(), [&] { return labels_of(view); }),
                      std::inserter(labels, labels.end()));
  }
  return labels;
}

Input with_label(const Input& input, int label) {
  detail::Reading reading = detail::operand_of(input);
  reading.picture = labels_in(detail::operand_of(input));
  reading.options.label = label;
  return Input(std::make_shared<const Input::Data>(std::move(reading)));
}

}  // namespace

DistanceReport distance(const Input& a, const Input& b, const DistanceOptions& options,
                        std::optional<double> tolerance) {
  validate(tolerance);
  const std::array inputs = detail::facing_each_other(a, b);
  detail::outline_both(inputs, options.threads);
  const detail::Operand& first = detail::operand_of(inputs[0]);
  const detail::Operand& second = detail::operand_of(inputs[1]);
  return measure(
      {inputs[0], inputs[1], options, tolerance},
      {first.shape_warnings(), second.shape_warnings(), mask_doubts(first), mask_doubts(second)});
}

std::vector<DistanceReport> distance_by_label(const Input& a, const Input& b,
                                              const DistanceOptions& options,
                                              std::optional<double> tolerance) {
  validate(tolerance);
  std::vector<DistanceReport> reports;
  for (const int label : labels_of_both({a, b})) {
    const std::array masks{with_label(a, label), with_label(b, label)};
    Warnings warnings;
    for (const Input& input : masks) {
      const detail::Operand& mask = detail::operand_of(input);
      std::ranges::copy(mask.provenance.warnings, std::back_inserter(warnings));
      if (detail::named(mask.name(), [&] { return mask.outlined().extraction.shape.empty(); })) {
        warnings.emplace_back(
            "missing-label", "label {} is missing from {}",
            std::vector{std::to_string(label), mask.name_or(&input == masks.data() ? "A" : "B")});
      }
    }
    reports.push_back(measure({masks[0], masks[1], options, tolerance, {}, label}, {warnings}));
  }
  return reports;
}

}  // namespace contourmatch::jobs
