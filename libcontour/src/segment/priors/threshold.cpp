#include "segment/priors/threshold.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <opencv2/imgproc.hpp>

#include "segment/priors/edge_check.hpp"

namespace contourmatch::detail {
namespace {

/// The plane, as far as it has been filtered.
struct Filtered {
  EdgePlane source;
  std::string filter;
};

/// Noise is filtered unless the threshold lies this many standard deviations from either intensity.
constexpr double clear_deviations = 3;

/// How many times too noisy the plane is to be traced; at most 1 if it is not.
double excess_noise(const cv::Mat1b& grey, const Intensities& intensities) {
  const double margin =
      intensities.faintest * intensities.contrast({grey.cols / 2.0, grey.rows / 2.0}) / 2;
  return clear_deviations * intensities.noise / std::max(margin, 1.0);
}

cv::Mat1b blurred(const cv::Mat1b& grey, double deviation) {
  cv::Mat1b result;
  cv::GaussianBlur(grey, result, {}, deviation, deviation,
                   cv::BORDER_REFLECT_101 | cv::BORDER_ISOLATED);
  return result;
}

/// Filters the plane as much as its noise demands. Returns whether a part is left.
bool denoise(Filtered& found, Foreground polarity) {
  // A Gaussian of deviation s divides white noise by 3.5 s; a little more keeps the outline calm.
  constexpr double blur_per_excess = 0.5;
  constexpr double max_blur = 8;
  // A median removes salt and pepper outright, but does less than a mean against other noise.
  constexpr double cured_share = 0.15;
  auto& [grey, intensities, corner] = found.source;
  const double excess = excess_noise(grey, intensities);
  if (excess <= 1) {
    return true;
  }
  cv::Mat1b filtered;
  cv::medianBlur(grey.clone(), filtered, 3);
  const std::optional<Intensities> cured = estimate_intensities(filtered, polarity).intensities;
  if (!cured || cured->noise < cured_share * intensities.noise) {
    found.filter = "is full of specks, so a median filter was applied";
    found.source = {filtered, cured.value_or(Intensities{})};
    return cured.has_value();
  }
  found.filter = "is very noisy, so it was blurred";
  grey = blurred(grey, std::min(blur_per_excess * (1 + excess), max_blur));
  return true;
}

/// Whether the mask is full of specks, as a halftone is. The holes of a sieve may be as many, but
/// they are wider than a speck: most runs of pixels in a row are then longer than two.
bool is_dithered(const cv::Mat1b& mask) {
  // Fewer changes than these, in all and for each pixel, are traced and then dropped as specks.
  constexpr double always_affordable = 5e5;
  constexpr double pixels_per_change = 32;
  constexpr double least_speck_share = 0.5;  // Coin tosses have 0.75.
  constexpr int row_step = 7;
  const auto pixels = static_cast<double>(mask.total());
  if (pixels <= always_affordable || mask.cols < 4) {
    return false;
  }
  double changes = 0;
  double specks = 0;
  for (int y = 0; y < mask.rows; y += row_step) {
    const std::uint8_t* const row = mask[y];
    int row_changes = 0;
    int row_specks = 0;
    for (int x = 0; x + 3 < mask.cols; ++x) {
      const int change = (row[x] ^ row[x + 1]) & 1;
      row_changes += change;
      row_specks += change & ((row[x + 1] ^ row[x + 2]) | (row[x + 2] ^ row[x + 3]));
    }
    changes += row_changes;
    specks += row_specks;
  }
  return row_step * changes > std::max(always_affordable, pixels / pixels_per_change) &&
         specks >= least_speck_share * changes;
}

cv::Mat1b mask_of(const EdgePlane& source) {
  return mask_beyond(source.grey, source.intensities, source.intensities.faintest / 2);
}

/// The mask, once dither has been blurred into the tones that it stands for.
cv::Mat1b mask_without_dither(Filtered& found) {
  constexpr int max_rounds = 5;
  cv::Mat1b mask = mask_of(found.source);
  for (int round = 0; round < max_rounds && is_dithered(mask); ++round) {
    mask.release();
    found.filter = "is dithered, so it was blurred";
    found.source.grey = blurred(found.source.grey, 1 << round);
    mask = mask_of(found.source);
  }
  return mask;
}

/// With the caller's threshold, the background is the side of it that most of the border lies on.
Intensities intensities_at(const cv::Mat1b& grey, double threshold, Foreground polarity) {
  double balance = 0;
  for (const cv::Mat1b& side :
       {grey.row(0), grey.row(grey.rows - 1), grey.col(0), grey.col(grey.cols - 1)}) {
    for (const std::uint8_t level : side) {
      balance += level > threshold ? 1 : -1;
    }
  }
  return {
      .background = Surface::constant(threshold),
      .part = Surface::constant(threshold),
      .is_light = polarity == Foreground::automatic ? balance <= 0 : polarity == Foreground::light};
}

/// Paints over every hole. Returns whether there was any.
bool fill_holes(const std::vector<Region>& regions, cv::Mat1b& mask) {
  bool has_filled = false;
  for (const Region& region : regions) {
    for (auto hole = region.begin() + 1; hole != region.end(); ++hole) {
      cv::fillPoly(mask, std::vector<std::vector<cv::Point>>{pixels_of(*hole)}, 255);
      has_filled = true;
    }
  }
  return has_filled;
}

}  // namespace

Thresholding threshold_plane(const Plane& plane, double min_area, bool no_holes) {
  Filtered found{.source = {.grey = plane.grey}};
  cv::Mat1b mask;
  if (plane.threshold) {
    if (*plane.threshold < 0 || *plane.threshold >= 255) {
      return {};
    }
    found.source.intensities = intensities_at(plane.grey, *plane.threshold, plane.polarity);
    mask = mask_of(found.source);
  } else {
    const IntensityEstimate estimate = estimate_intensities(plane.grey, plane.polarity);
    found.source.intensities = estimate.intensities.value_or(Intensities{});
    if (!estimate.intensities || !denoise(found, plane.polarity)) {
      return {.is_textured = estimate.is_textured};
    }
    mask = mask_without_dither(found);
    if (Intensities& intensities = found.source.intensities;
        intensities.is_fine && found.filter.empty()) {
      intensities.part = part_from_pixels(plane.grey, intensities);
      mask.release();
      mask = mask_of(found.source);
    }
  }
  Thresholding result{.filter = found.filter};
  const auto shared = std::make_shared<const EdgePlane>(std::move(found.source));
  for (Region& region : trace_mask(mask, min_area, no_holes, &result.rings)) {
    result.parts.push_back({std::move(region), shared});
  }
  return result;
}

bool is_clean(const TracedPart& part, const TracedPart& largest) {
  constexpr double dust_share = 0.02;
  // A tight crop leaves too little background for the check, and for a cut to learn.
  constexpr double tight_share = 0.9;
  return part.region.front().area > tight_share * static_cast<double>(part.plane->grey.total()) ||
         area_of(part.region) < dust_share * area_of(largest.region) || lies_on_edges(part);
}

bool touches_border(const TracedPart& part, cv::Size picture) {
  const cv::Rect inner(cv::Point(1, 1) - part.plane->corner, picture - cv::Size(2, 2));
  return !std::ranges::all_of(part.region.front().cracks,
                              [&](const Crack& crack) { return inner.contains(crack.pixel); });
}

bool may_be_surroundings(std::span<const TracedPart> parts) {
  constexpr double least_share = 0.002;  // Of the picture; less is dust.
  const cv::Size picture = parts.front().plane->grey.size();
  const auto free = std::ranges::find_if_not(
      parts, [&](const TracedPart& part) { return touches_border(part, picture); });
  return free != parts.begin() && free != parts.end() &&
         area_of(free->region) > least_share * picture.area();
}

std::vector<Region> trace_mask(cv::Mat1b& mask, double min_area, bool no_holes, RingCount* count) {
  std::vector<Region> regions = trace_regions(mask, min_area, count);
  if (no_holes && fill_holes(regions, mask)) {
    regions.clear();  // First, to free their memory.
    regions = trace_regions(mask, min_area, count);
  }
  return regions;
}

}  // namespace contourmatch::detail
