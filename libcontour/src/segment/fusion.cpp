#include "segment/fusion.hpp"

#include <algorithm>

#include "opencv_geometry.hpp"
#include "segment/edge_check.hpp"
#include "segment/holes.hpp"
#include "segment/matte.hpp"

namespace contourmatch::detail {
namespace {

/// One thing accounts for another if it covers this share of it.
constexpr double least_cover = 0.5;

/// Whether the matte shows the object all over a ring that was traced on another plane.
bool lies_within(const TracedRing& ring, const EdgePlane& matte) {
  const double halfway = (matte.intensities.background.at({}) + matte.intensities.part.at({})) / 2;
  const std::vector<std::vector<cv::Point>> outline{pixels_of(ring)};
  const cv::Rect box = cv::boundingRect(outline.front()) - matte.corner;
  double least = 0;
  if ((box & cv::Rect({}, matte.grey.size())) == box) {
    cv::Mat1b enclosed = cv::Mat1b::zeros(box.size());
    cv::fillPoly(enclosed, outline, 1, cv::LINE_8, 0, -box.tl() - matte.corner);
    cv::minMaxIdx(matte.grey(box), &least, nullptr, nullptr, nullptr, enclosed);
  }
  return least > halfway;
}

/// The pixels of a guessed part, at the size of the features, within their box.
struct Patch {
  cv::Rect box;
  cv::Mat1b mask;

  Patch(const Part& part, const Features& features) {
    const cv::Rect frame({}, features.size());
    std::vector<std::vector<cv::Point>> rings;
    for (const TracedRing& ring : part) {
      for (cv::Point& pixel : rings.emplace_back(pixels_of(ring))) {
        const cv::Point2d place = features.from_photograph(pixel);
        pixel = {std::min(cvFloor(place.x), frame.width - 1),
                 std::min(cvFloor(place.y), frame.height - 1)};
      }
    }
    box = cv::boundingRect(rings.front());
    mask = cv::Mat1b::zeros(box.size());
    cv::fillPoly(mask, rings, 255, cv::LINE_8, 0, -box.tl());
  }

  /// Whether `cover` has the patch's own outline, as far as it can tell.
  bool agrees_with(const cv::Mat1b& cover) const {
    constexpr int margin = 3;
    constexpr double tolerance = 0.02;
    const cv::Rect around = (box + cv::Size(2 * margin, 2 * margin) - cv::Point(margin, margin)) &
                            cv::Rect({}, cover.size());
    cv::Mat1b difference = cover(around).clone();
    difference(box - around.tl()) ^= mask;
    return area_beyond_jitter(difference) <= tolerance * cv::countNonZero(mask);
  }

  bool is_covered_by(const cv::Mat1b& cover) const {
    return cv::countNonZero(mask & cover(box)) >= least_cover * cv::countNonZero(mask);
  }
};

}  // namespace

std::optional<Part> trace_object(const cv::Mat& photograph, const Object& object,
                                 const std::vector<Part>& guessed, double min_area) {
  const auto matte = std::make_shared<const EdgePlane>(matte_of(photograph, object));
  std::vector<Region> regions =
      trace_regions(mask_beyond(matte->grey, matte->intensities, 0.5), min_area);
  if (regions.empty()) {
    return std::nullopt;
  }
  // The matte has the object's holes, and between them only slivers along the edges.
  const double pixel_area = object.features.scale.x * object.features.scale.y;
  const double least_hole =
      object.has_holes ? least_hole_area / 2.0 * pixel_area : regions.front().front().area;
  std::erase_if(regions.front(), [&](const Boundary& boundary) {
    return boundary.is_hole() && -boundary.area < least_hole;
  });
  Part part = part_of(std::move(regions.front()), matte);

  constexpr double least_whole_share = 0.9;
  for (const Part& other : guessed) {
    // Where the threshold cut the object in pieces, its holes are the object's pattern.
    if (other.front().boundary.area >= least_whole_share * part.front().boundary.area) {
      std::ranges::copy_if(true_holes(other), std::back_inserter(part),
                           [&](const TracedRing& hole) { return lies_within(hole, *matte); });
    }
  }
  return part;
}

Fusion fuse_parts(const cv::Mat& photograph, const Overview& overview, std::vector<Part> guessed,
                  double min_area, const ExtractOptions& options) {
  if (overview.outlines.empty()) {
    return {std::move(guessed)};
  }
  const cv::Size size = overview.features.size();
  cv::Mat1b proposed = cv::Mat1b::zeros(size);
  for (const LevelLine& outline : overview.outlines) {
    fill(outline, 255, proposed);
  }
  std::vector<Patch> patches;
  cv::Mat1b settled = cv::Mat1b::zeros(size);
  for (const Part& part : guessed) {
    const Patch& patch = patches.emplace_back(part, overview.features);
    if (!patch.is_covered_by(proposed) || (part.size() == 1 && patch.agrees_with(proposed)) ||
        lies_on_edges(part)) {
      settled(patch.box).setTo(255, patch.mask);
    }
  }

  std::vector<Part> parts;
  bool strays = false;
  cv::Mat1b replaced = cv::Mat1b::zeros(size);
  const Footprint settled_pixels(settled);
  for (const LevelLine& outline : overview.outlines) {
    if (settled_pixels.shared_area(outline) < least_cover * outline.area) {
      const Object object = outline_object(photograph, overview, outline, options);
      if (std::optional<Part> part = trace_object(photograph, object, guessed, min_area)) {
        const Patch patch(*part, overview.features);
        replaced(patch.box).setTo(255, patch.mask);
        parts.push_back(std::move(*part));
        strays |= object.strays_from_edges;
      }
    }
  }
  for (std::size_t i = 0; i < guessed.size(); ++i) {
    if (!patches[i].is_covered_by(replaced)) {
      parts.push_back(std::move(guessed[i]));
    }
  }
  std::ranges::stable_sort(parts, std::greater(), [](const Part& part) { return area_of(part); });
  return {std::move(parts), strays};
}

}  // namespace contourmatch::detail
