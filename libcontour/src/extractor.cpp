#include "extractor.hpp"

#include <cmath>

#include "camera/projection.hpp"
#include "convex/stable_hull.hpp"
#include "extraction.hpp"
#include "image/mask.hpp"
#include "image/scanner_edge.hpp"
#include "segment/segmentation.hpp"
#include "shape/traversal.hpp"
#include "trace/simplify.hpp"

namespace contourmatch::detail {
namespace {

double min_pixels_of(const ExtractOptions& options, cv::Size picture) {
  constexpr double speck = 16;
  if (!options.min_area) {
    return options.mask || options.label ? 0 : speck;
  }
  const std::optional<Calibration> camera = camera_of(options);
  return *options.min_area / (camera ? std::pow(pixel_size_of(*camera, picture), 2)
                                     : options.pixel_size.x * options.pixel_size.y);
}

bool is_segmentation(const cv::Mat& picture, const ExtractOptions& options) {
  // No threshold would part label 1 from the background, beside label 200.
  return options.mask || options.label ||
         (options.all_parts && !options.threshold && options.foreground == Foreground::automatic &&
          !has_guides(options) && has_several_labels(picture));
}

/// Crops `plane` and `window` alike.
void drop_scanner_edge(Plane& plane, cv::Rect& window, Warnings& warnings) {
  if (plane.polarity == Foreground::light) {
    return;
  }
  const cv::Rect inside = inside_scanner_edge(plane.grey);
  const bool is_all_round =
      inside.x > 0 && inside.y > 0 && inside.br().x < window.width && inside.br().y < window.height;
  if (is_all_round && plane.polarity == Foreground::automatic) {
    warnings.emplace_back(
        "scanner-edge",
        "a thin dark frame was taken for a scanner's edge; if it is the background round a light "
        "part, "
        "set `foreground` to light");
  }
  plane.grey = plane.grey(inside);
  window = inside + window.tl();
}

}  // namespace

Extractor::Extractor(const cv::Mat& picture, ExtractOptions options)
    : picture_(picture),
      options_(std::move(options)),
      window_(validated_window(picture, options_)),
      min_pixels_(min_pixels_of(options_, picture.size())) {
  if (is_segmentation(picture(window_), options_)) {
    return;
  }
  Plane plane = plane_of(picture(window_), options_.foreground, options_.threshold);
  if (!has_guides(options_)) {
    drop_scanner_edge(plane, window_, warnings_);
  }
  threshold_ = plane.threshold;
  ExtractOptions in_pixels = with_priors_in(window_, picture.size(), options_);
  in_pixels.min_area = min_pixels_;
  segmenter_ =
      std::make_unique<Segmenter>(picture(window_), std::move(plane), std::move(in_pixels));
}

Extractor::~Extractor() = default;

JudgedExtraction Extractor::extract(const SegmentSettings& settings) {
  return with_opencv(
      [&] { return segmenter_ ? outline(segmenter_->segment(settings)) : extract_mask(); });
}

JudgedExtraction Extractor::extract_by_threshold() {
  return segmenter_ ? outline(segmenter_->segment_by_threshold()) : extract_mask();
}

std::vector<Alternative> Extractor::alternatives(std::size_t count) const {
  // Many planes and levels give nearly one line.
  constexpr double most_overlap = 0.95;
  const std::span<const Proposal> proposals =
      segmenter_ ? segmenter_->proposals() : std::span<const Proposal>();
  std::vector<Alternative> found;
  std::vector<Footprint> taken;
  for (std::size_t rank = 0; rank < proposals.size() && found.size() < count; ++rank) {
    const LevelLine& line = proposals[rank].line;
    if (std::ranges::any_of(
            taken, [&](const Footprint& one) { return one.overlap(line) > most_overlap; })) {
      continue;
    }
    taken.emplace_back(line, segmenter_->overview().size);
    Path ring;
    for (const Corner corner : line.corners) {
      const cv::Point2d place = segmenter_->overview().to_photograph(cv::Point2d(corner));
      ring.push_back({place.x - 0.5, place.y - 0.5});
    }
    found.push_back({in_plane(Shape::from_ring(std::move(ring))).polygons[0].rings[0],
                     proposals.front().score - proposals[rank].score, rank});
  }
  return found;
}

JudgedExtraction Extractor::extract_like(const Alternative& alternative) {
  return outline(segmenter_->segment_like(segmenter_->proposals()[alternative.rank], {}));
}

JudgedExtraction Extractor::extract_mask() const {
  cv::Mat1b mask = foreground_of(picture_(window_), options_);
  Warnings doubts;
  if (const auto doubt = options_.label || options_.threshold
                             ? std::nullopt
                             : doubt_about_values(picture_(window_), mask)) {
    doubts.push_back(*doubt);
  }
  RingCount count;
  Shape shape =
      outline_of_mask(trace_mask(mask, min_pixels_, options_.no_holes, &count), mask.size());
  return {
      {finish(std::move(shape)), Foreground::light, {}, doubts}, true, {}, false, all_rings(count)};
}

JudgedExtraction Extractor::outline(const Segmentation& found) const {
  if (found.parts.empty()) {
    return {{.foreground = options_.foreground}};
  }
  JudgedExtraction result{
      {finish(outline_of(found.parts, threshold_)), found.foreground, {}, warnings_},
      found.is_clear,
      found.doubt,
      found.is_doubtful,
      all_rings(segmenter_->thresholded_rings())};
  result.doubts.insert(result.doubts.end(), found.warnings.begin(), found.warnings.end());
  const std::optional<Calibration> camera = camera_of(options_);
  if (const auto doubt = camera ? doubt_about_reach(*camera, result.shape) : std::nullopt) {
    result.doubts.push_back(*doubt);
  }
  return result;
}

std::size_t Extractor::all_rings(const RingCount& count) const {
  const std::size_t specks = count.small_parts + (options_.no_holes ? 0 : count.small_holes);
  return count.kept + (options_.min_area ? 0 : specks);
}

/// From the window's pixels to the coordinates that the options ask for.
Shape Extractor::in_plane(Shape shape) const {
  const std::optional<Calibration> camera = camera_of(options_);
  const Point size = options_.pixel_size;
  const cv::Point corner = window_.tl();
  for_each_vertex(shape, [&](Point& vertex) {
    vertex = camera ? camera->to_plane(vertex + Point{1.0 * corner.x, 1.0 * corner.y})
                    : Point{size.x * vertex.x + size.x * corner.x,
                            size.y * vertex.y + size.y * corner.y};
  });
  return shape;
}

Shape Extractor::finish(Shape shape) const {
  shape = in_plane(std::move(shape));
  if (options_.hull && !shape.empty()) {
    shape = hull_of(shape);
  }
  if (options_.simplify > 0) {
    for (Polygon& polygon : shape.polygons) {
      for (Path& ring : polygon.rings) {
        ring = simplify_ring(ring, options_.simplify);
      }
    }
  }
  return shape;
}

}  // namespace contourmatch::detail
