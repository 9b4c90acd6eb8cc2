#include "segment/segmentation.hpp"

#include <algorithm>
#include <limits>
#include <opencv2/imgproc.hpp>

#include "image/colour.hpp"
#include "segment/choice.hpp"
#include "segment/edge_check.hpp"
#include "segment/fusion.hpp"
#include "segment/objects.hpp"
#include "segment/thresholding.hpp"

namespace contourmatch::detail {
namespace {

std::string with_mends(const std::string& doubt) {
  return doubt +
         ": choose the part with `roi` or `foreground`, use find, or give a cut-out with alpha";
}

constexpr const char* off_edges = "some of the outline lies on no clear edge, so it may be wrong";

/// The threshold's parts, and whether they can stand without a second opinion.
struct FirstGuess {
  Segmentation found;
  bool is_sure = true;
};

/// Whether the parts lie on edges, but for those so small that they are dust.
bool lie_on_edges(const std::vector<Part>& parts) {
  constexpr double least_share = 0.02;  // Of the largest.
  const double least_area = least_share * area_of(parts.front());
  return std::ranges::all_of(
      parts, [&](const Part& part) { return area_of(part) < least_area || lies_on_edges(part); });
}

FirstGuess first_guess(const Plane& plane, double min_area, const ExtractOptions& options) {
  Thresholding thresholding = threshold_plane(plane, min_area, options.no_holes);
  const bool is_binding = plane.threshold || plane.source == Foreground::alpha;
  if (thresholding.regions.empty()) {
    return {.is_sure = is_binding || !thresholding.is_textured};
  }
  const auto source = std::make_shared<const EdgePlane>(std::move(thresholding.source));
  const Foreground polarity = source->intensities.is_light ? Foreground::light : Foreground::dark;
  Segmentation found{.foreground = plane.source == Foreground::automatic ? polarity : plane.source};
  for (Region& region : thresholding.regions) {
    found.parts.push_back(part_of(std::move(region), source));
  }
  if (!thresholding.filter.empty()) {
    found.warnings.push_back("the picture " + thresholding.filter +
                             ", and fine detail may be lost; `threshold` traces it as it is");
  }
  bool may_be_other = false;
  if (!options.all_parts) {
    // In a drawing or a mask every part is meant, and the largest is the one to take.
    may_be_other = !source->intensities.is_drawing && !source->intensities.part_surrounds &&
                   may_be_surroundings(found.parts);
    if (const std::optional<std::string> warning = keep_main_part(found.parts)) {
      found.warnings.push_back(*warning);
      found.is_clear = false;
    }
  }
  const bool is_sure = is_binding || (!may_be_other && lie_on_edges(found.parts));
  return {std::move(found), is_sure};
}

/// The one object that proposals find, with the fine holes of the first guess.
Segmentation main_object(const cv::Mat& photograph, const Overview& overview,
                         const std::vector<Part>& guessed, double min_area,
                         const ExtractOptions& options) {
  const Object object = outline_object(photograph, overview, overview.outlines.front(), options);
  Segmentation found{.foreground = object.is_light ? Foreground::light : Foreground::dark};
  if (std::optional<Part> part = trace_object(photograph, object, guessed, min_area)) {
    found.parts.push_back(std::move(*part));
  }
  found.is_clear = !object.strays_from_edges && !overview.has_rival && !object.has_rival;
  if (object.strays_from_edges) {
    found.warnings.push_back(with_mends(off_edges));
  } else if (overview.has_rival || object.has_rival) {
    found.warnings.push_back(with_mends("another outline is nearly as likely as the one taken") +
                             "; `all_parts` keeps several");
  }
  if (object.may_have_another_hole) {
    found.warnings.emplace_back(
        "some of the part looks somewhat like the background, and was not taken for a "
        "hole; if it is one, set `threshold`, or give a cut-out with alpha");
  }
  return found;
}

/// Replaces or mends a first guess that is in doubt.
Segmentation second_opinion(const cv::Mat& picture, const Plane& plane, Segmentation guess,
                            double min_area, const ExtractOptions& options) {
  const cv::Mat photograph = plane.has_colour ? as_bytes(picture) : cv::Mat(plane.grey);
  const Overview overview = survey_objects(photograph, options.foreground, options.all_parts);
  if (options.all_parts) {
    Fusion fusion = fuse_parts(photograph, overview, std::move(guess.parts), min_area, options);
    guess.parts = std::move(fusion.parts);
    guess.is_clear = !fusion.strays_from_edges;
    if (fusion.strays_from_edges) {
      guess.warnings.push_back(with_mends(off_edges));
    }
    return guess;
  }
  if (!overview.outlines.empty()) {
    Segmentation found = main_object(photograph, overview, guess.parts, min_area, options);
    // Where no threshold shows anything, what runs out of the picture is only shading.
    if (!found.parts.empty() &&
        !(guess.parts.empty() && touches_border(found.parts.front(), picture.size()))) {
      return found;
    }
  }
  guess.warnings.push_back(with_mends(off_edges));
  guess.is_clear = false;
  return guess;
}

/// As a mask is, and no photograph of a sheet.
bool is_two_level(const cv::Mat1b& grey) {
  const int first = grey(0, 0);
  int second = first;
  return std::all_of(grey.begin(), grey.end(), [&](int level) {
    second = second == first ? level : second;
    return level == first || level == second;
  });
}

/// A tight crop touches a part; one that cuts it runs along its outline.
bool is_cut_by_border(const Part& part, cv::Size picture) {
  constexpr double most_touching = 0.15;
  const cv::Rect interior(1, 1, picture.width - 2, picture.height - 2);
  const std::vector<cv::Point> pixels = pixels_of(part.front());
  const auto touching =
      std::ranges::count_if(pixels, [&](cv::Point p) { return !interior.contains(p); });
  return static_cast<double>(touching) > most_touching * static_cast<double>(pixels.size());
}

}  // namespace

Segmentation segment_picture(Segmenter segmenter, const cv::Mat& picture, const Plane& plane,
                             double min_area, const ExtractOptions& options) {
  auto [found, is_sure] = first_guess(plane, min_area, options);
  if (segmenter == Segmenter::threshold) {
    found.is_clear = is_sure;
  } else if (!is_sure) {
    found = second_opinion(picture, plane, std::move(found), min_area, options);
  }
  if (found.parts.empty()) {
    return {.foreground = options.foreground};
  }
  if (!options.all_parts && options.foreground == Foreground::automatic &&
      found.foreground != Foreground::dark && !is_two_level(plane.grey) &&
      may_be_sheet(found.parts.front(), plane.grey)) {
    found.warnings.emplace_back(
        "the part fills much of the picture; if it is only a sheet that a dark part lies on, set "
        "`foreground` to dark");
  }
  if (std::ranges::any_of(found.parts,
                          [&](const Part& part) { return touches_border(part, picture.size()); })) {
    found.warnings.push_back(std::string(found.parts.size() > 1 ? "a" : "the") +
                             " part touches the border of " +
                             (options.roi ? "`roi`" : "the picture") + ", so it may be cut off");
    found.is_clear &= options.all_parts || !is_cut_by_border(found.parts.front(), picture.size());
  }
  return std::move(found);
}

}  // namespace contourmatch::detail
