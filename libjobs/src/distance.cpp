#include <algorithm>
#include <set>

#include "input/stopwatch.hpp"
#include "report.hpp"
#include "shape/traversal.hpp"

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

bool is_mask(const detail::Operand& operand) {
  return operand.has_pixels() && (operand.options.mask || operand.options.label);
}

/// Whether a ring runs along an edge and back, as one does to a hole in a COCO polygon.
bool has_bridge(const Path& ring) {
  std::vector<std::array<double, 4>> edges;
  detail::for_each_edge(ring, true, [&](Point start, Point end) {
    edges.push_back({start.x, start.y, end.x, end.y});
  });
  std::ranges::sort(edges);
  return ring.size() > 3 && std::ranges::any_of(edges, [&](const std::array<double, 4>& edge) {
           const std::array back{edge[2], edge[3], edge[0], edge[1]};
           return back != edge && std::ranges::binary_search(edges, back);
         });
}

/// What makes two inputs unfit to be compared as they are.
Warnings pair_doubts(const detail::Operand& a, const detail::Operand& b,
                     const DistanceOptions& options) {
  Warnings doubts;
  const auto extent = [](const detail::Operand& mask) {
    return Point{mask.picture.cols * mask.options.pixel_size.x,
                 mask.picture.rows * mask.options.pixel_size.y};
  };
  const auto size_of = [](const cv::Mat& mask) {
    return std::to_string(mask.cols) + " by " + std::to_string(mask.rows);
  };
  if (is_mask(a) && is_mask(b) && norm(extent(a) - extent(b)) > norm(a.options.pixel_size) / 2) {
    doubts.push_back({"masks-differ",
                      "the masks have {} and {} pixels, and cover different areas; resample one, "
                      "or give each its `pixel_size`",
                      {size_of(a.picture), size_of(b.picture)}});
  }
  for (const detail::Operand* own : {&a, &b}) {
    // Points in memory that meet no mask are spared the sorting.
    if (own->is_picture() || options.filled || options.hull ||
        !(own->is_file || a.has_pixels() || b.has_pixels())) {
      continue;
    }
    if (std::ranges::any_of(own->shape().polygons, [](const Polygon& polygon) {
          return std::ranges::any_of(polygon.rings, has_bridge);
        })) {
      doubts.push_back(
          own->own({"bridged-hole",
                    "a ring runs out and back along one line, as to a hole, and that line counts "
                    "as outline; give `filled`, or make the hole a ring of its own"}));
    }
  }
  return doubts;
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
  std::optional<double> dice;
  if (is_mask(a) && is_mask(b) && a.picture.size() == b.picture.size()) {
    outcome.overlap = detail::pixel_overlap(a.picture, a.options, b.picture, b.options);
    dice = outcome.overlap->dice;
    if (outcome.distance && !outcome.distance->iou) {
      outcome.distance->iou = outcome.overlap->iou;
    }
  }
  return {detail::report_of(outcome, detail::files_of({outcome.a, outcome.b}), warnings,
                            outcome.passes()),
          outcome.distance, outcome.label, dice};
}

/// A label is a palette's index, or else the stored value.
const cv::Mat& labels_in(const detail::Operand& mask) {
  return mask.indices.empty() ? mask.picture : mask.indices;
}

using LabelBoxes = std::map<int, cv::Rect>;

LabelBoxes boxes_of(const detail::Operand& mask) {
  if (!mask.has_pixels() || mask.options.label || mask.options.threshold) {
    throw OptionError((mask.name().empty() ? "" : mask.name() + ": ") +
                      "`each_label` is for two pictures, without `label` or `threshold`");
  }
  return detail::named(mask.name(),
                       [&] { return detail::label_boxes(labels_in(mask), mask.options.roi); });
}

/// It looks only round the label's own box, so that all labels together cost one pass.
Input with_label(const detail::Operand& mask, int label, const LabelBoxes& boxes) {
  constexpr int margin = 4;  // Of background, so that the outline is that of the whole mask.
  detail::Reading reading = mask;
  reading.picture = reading.photograph = labels_in(mask);
  reading.options.label = label;
  const cv::Rect whole({}, mask.picture.size());
  const cv::Rect window = mask.options.roi.value_or(whole) & whole;
  const cv::Rect box =
      boxes.contains(label) ? boxes.at(label) : cv::Rect(window.tl(), cv::Size(1, 1));
  reading.options.roi =
      (box + cv::Size(2 * margin, 2 * margin) - cv::Point(margin, margin)) & window;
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
  return measure({inputs[0], inputs[1], options, tolerance},
                 {first.shape_warnings(), second.shape_warnings(), mask_doubts(first),
                  mask_doubts(second), pair_doubts(first, second, options)});
}

std::vector<DistanceReport> distance_by_label(const Input& a, const Input& b,
                                              const DistanceOptions& options,
                                              std::optional<double> tolerance) {
  validate(tolerance);
  std::vector<DistanceReport> reports;
  const std::array boxes{boxes_of(detail::operand_of(a)), boxes_of(detail::operand_of(b))};
  std::set<int> labels;
  for (const LabelBoxes& own : boxes) {
    std::ranges::transform(own, std::inserter(labels, labels.end()),
                           [](const auto& entry) { return entry.first; });
  }
  for (const int label : labels) {
    const std::array masks{with_label(detail::operand_of(a), label, boxes[0]),
                           with_label(detail::operand_of(b), label, boxes[1])};
    Warnings warnings =
        pair_doubts(detail::operand_of(masks[0]), detail::operand_of(masks[1]), options);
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
