#include "extraction/segmentation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <opencv2/imgproc.hpp>

#include "extraction/shadows.hpp"
#include "extraction/watershed.hpp"

namespace contourmatch::detail {
namespace {

/// Noise is filtered unless the threshold lies this many standard deviations from either level.
constexpr double clear_deviations = 3;

/// How many times too noisy the plane is to be traced; at most 1 if it is not.
double excess_noise(const cv::Mat1b& grey, const Levels& levels) {
  const double margin = levels.faintest * levels.contrast({grey.cols / 2.0, grey.rows / 2.0}) / 2;
  return clear_deviations * levels.noise / std::max(margin, 1.0);
}

cv::Mat1b blurred(const cv::Mat1b& grey, double deviation) {
  cv::Mat1b result;
  cv::GaussianBlur(grey, result, {}, deviation, deviation,
                   cv::BORDER_REFLECT_101 | cv::BORDER_ISOLATED);
  return result;
}

/// The levels, after `grey` has been filtered as much as its noise demands.
std::optional<Levels> denoise(cv::Mat1b& grey, Foreground polarity) {
  // A Gaussian of deviation s divides white noise by 3.5 s; a little more keeps the outline calm.
  constexpr double blur_per_excess = 0.5;
  constexpr double max_blur = 8;
  std::optional<Levels> levels = estimate_levels(grey, polarity);
  if (!levels || excess_noise(grey, *levels) <= 1) {
    return levels;
  }
  // A median removes salt and pepper outright, but does less than a mean against other noise.
  constexpr double cured_share = 0.15;
  cv::Mat1b filtered;
  cv::medianBlur(grey.clone(), filtered, 3);
  const std::optional<Levels> cured = estimate_levels(filtered, polarity);
  if (!cured || cured->noise < cured_share * levels->noise) {
    grey = filtered;
    return cured;
  }
  grey = blurred(grey, std::min(blur_per_excess * (1 + excess_noise(grey, *levels)), max_blur));
  return levels;
}

/// Whether the mask has so many boundaries that tracing them would take more memory than the
/// picture does. Only dither and noise have.
bool is_speckled(const cv::Mat1b& mask) {
  constexpr double always_affordable = 5e5;
  constexpr double pixels_per_change = 32;
  constexpr int row_step = 7;
  const auto pixels = static_cast<double>(mask.total());
  double changes = 0;
  for (int y = 0; y < mask.rows && pixels > always_affordable; y += row_step) {
    changes += std::transform_reduce(mask[y] + 1, mask[y] + mask.cols, mask[y], 0, std::plus(),
                                     std::not_equal_to());
  }
  return row_step * changes > std::max(always_affordable, pixels / pixels_per_change);
}

/// The mask at the first guess, once `grey` is smooth enough to be traced.
cv::Mat1b first_mask(cv::Mat1b& grey, const Levels& levels) {
  constexpr int max_rounds = 5;
  cv::Mat1b mask = mask_beyond(grey, levels, levels.faintest / 2);
  for (int round = 0; round < max_rounds && is_speckled(mask); ++round) {
    mask.release();
    grey = blurred(grey, 1 << round);
    mask = mask_beyond(grey, levels, levels.faintest / 2);
  }
  return mask;
}

/// With the caller's threshold, the ground is the side of it that most of the border lies on.
Levels levels_at(const cv::Mat1b& grey, double threshold, Foreground polarity) {
  Levels levels{.ground = Surface::constant(threshold), .part = Surface::constant(threshold)};
  double balance = 0;
  for (const cv::Mat1b& side :
       {grey.row(0), grey.row(grey.rows - 1), grey.col(0), grey.col(grey.cols - 1)}) {
    for (const std::uint8_t level : side) {
      balance += level > threshold ? 1 : -1;
    }
  }
  levels.is_light =
      polarity == Foreground::automatic ? balance <= 0 : polarity == Foreground::light;
  return levels;
}

/// The box round those of the larger parts whose outline is in doubt; it may be empty.
cv::Rect doubtful_box(const Segmentation& found, bool all_parts) {
  // Smaller parts are dust, whose blur is no reason for the work, or will not be kept.
  const double least_share = all_parts ? 0.02 : 0.1;
  cv::Rect box;
  for (const Region& region : found.regions) {
    if (area_of(region) >= least_share * area_of(found.regions.front()) &&
        strays_from_edge(found.grey, region.front(), found.levels)) {
      box |= cv::boundingRect(pixels_of(region.front()));
    }
  }
  return box;
}

cv::Rect widened(cv::Rect box, int margin, cv::Size within) {
  return (box - cv::Point(margin, margin) + cv::Size(2 * margin, 2 * margin)) &
         cv::Rect({}, within);
}

void retrace(Segmentation& found, const cv::Mat1b& mask, double min_area) {
  found.regions.clear();  // First, to free their memory.
  found.regions = trace_regions(mask, min_area);
}

/// Moves outlines that run through shadow onto sharp edges. A part that fades below the threshold
/// grows out of the window searched, which then grows with it.
void follow_edges(Segmentation& found, cv::Mat1b& mask, double min_area, bool all_parts) {
  constexpr int max_rounds = 4;
  constexpr int least_margin = 8;
  constexpr int sizes_per_margin = 8;  // The shadow must fade within the window.
  cv::Rect searched;
  for (int round = 0; round < max_rounds; ++round) {
    const cv::Rect box = doubtful_box(found, all_parts);
    if (box.empty() || (widened(box, 1, mask.size()) | searched) == searched) {
      return;
    }
    const int margin = least_margin + std::max(box.width, box.height) / sizes_per_margin;
    searched |= widened(box, margin, mask.size());
    snap_to_edges(found.grey, found.levels, searched, mask);
    retrace(found, mask, min_area);
  }
}

/// Paints over the holes that choose(region) gives. Returns whether there was any.
template <typename Choose>
bool fill_holes(const std::vector<Region>& regions, cv::Mat1b& mask, Choose choose) {
  bool has_filled = false;
  for (const Region& region : regions) {
    for (const Boundary* hole : choose(region)) {
      cv::fillPoly(mask, std::vector<std::vector<cv::Point>>{pixels_of(*hole)}, 255);
      has_filled = true;
    }
  }
  return has_filled;
}

std::vector<const Boundary*> all_holes(const Region& region) {
  std::vector<const Boundary*> holes;
  for (std::size_t i = 1; i < region.size(); ++i) {
    holes.push_back(&region[i]);
  }
  return holes;
}

}  // namespace

Segmentation segment(const Plane& plane, double min_area, const ExtractOptions& options) {
  Segmentation found{.grey = plane.grey};
  if (plane.threshold) {
    if (*plane.threshold < 0 || *plane.threshold >= 255) {
      return found;
    }
    found.levels = levels_at(plane.grey, *plane.threshold, plane.polarity);
  } else if (const std::optional<Levels> levels = denoise(found.grey, plane.polarity)) {
    found.levels = *levels;
  } else {
    return found;
  }
  cv::Mat1b mask = first_mask(found.grey, found.levels);
  retrace(found, mask, min_area);

  const bool follows_edges =
      !plane.threshold && plane.source != Foreground::alpha && !found.levels.is_guess;
  const bool is_filtered = found.grey.data != plane.grey.data;  // Then no edge is sharp.
  if (follows_edges && !is_filtered) {
    follow_edges(found, mask, min_area, options.all_parts);
  }
  const auto false_holes = [&](const Region& region) {
    return options.no_holes ? all_holes(region) : find_highlights(found.grey, region, found.levels);
  };
  if ((follows_edges || options.no_holes) && fill_holes(found.regions, mask, false_holes)) {
    retrace(found, mask, min_area);
  }
  return found;
}

}  // namespace contourmatch::detail
