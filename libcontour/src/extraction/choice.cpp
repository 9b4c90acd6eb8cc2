#include "extraction/choice.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "extraction/profile.hpp"

namespace contourmatch::detail {
namespace {

/// A second part with this share of the first's area may be the one that was meant.
constexpr double rival_share = 0.5;

bool touches_border(const cv::Mat1b& grey, const Region& region) {
  return std::ranges::any_of(region.front().cracks, [&](const Crack& crack) {
    return Profile(grey, crack).is_on_border();
  });
}

/// Whether a light part may as well be a sheet that the real part lies on, or a turned picture with
/// black corners: four-sided unless the border cuts it, more than half of the picture, and with
/// something dark on it.
bool may_be_sheet(const Segmentation& found, const Region& region) {
  constexpr double least_fill = 0.9;  // Of its hull, or of its least rectangle.
  constexpr double least_dark_share = 0.01;
  constexpr int steps = 40;
  const cv::Mat1b& grey = found.grey;
  const double area = region.front().area;
  if (!found.levels.is_light || area < static_cast<double>(grey.total()) / 2) {
    return false;
  }
  std::vector<cv::Point> hull;
  cv::convexHull(pixels_of(region.front()), hull);
  const double outline =
      touches_border(grey, region) ? cv::contourArea(hull) : cv::minAreaRect(hull).size.area();
  if (area < least_fill * outline) {
    return false;
  }
  int dark = 0;
  for (int i = 0; i < steps * steps; ++i) {
    const cv::Point pixel(i % steps * grey.cols / steps, i / steps * grey.rows / steps);
    const Point place{1.0 * pixel.x, 1.0 * pixel.y};
    const double halfway = (found.levels.ground.at(place) + found.levels.part.at(place)) / 2;
    dark += grey(pixel) < halfway && cv::pointPolygonTest(hull, pixel, false) > 0 ? 1 : 0;
  }
  return dark > least_dark_share * steps * steps;
}

/// Where the side that was asked for runs round the picture, as a desk does round a sheet, and
/// covers under half of it, a part of some size that lies free is the one that was meant.
void drop_surroundings(Segmentation& found) {
  constexpr double least_share = 0.005;  // Of the picture.
  const auto touches = [&](const Region& region) { return touches_border(found.grey, region); };
  const auto free = std::ranges::find_if_not(found.regions, touches);
  const auto picture = static_cast<double>(found.grey.total());
  if (free != found.regions.end() && area_of(*free) > least_share * picture &&
      area_of(found.regions.front()) < picture / 2) {
    std::erase_if(found.regions, touches);
  }
}

}  // namespace

void choose_parts(Segmentation& found, const ExtractOptions& options,
                  std::vector<std::string>& warnings) {
  std::vector<Region>& regions = found.regions;
  if (found.levels.is_guess) {
    warnings.emplace_back(
        "the picture has no plain ground, so it was split at one level; if the outline is wrong, "
        "set `threshold`, `foreground` or `roi`");
  }
  if (!options.all_parts && found.levels.part_surrounds) {
    drop_surroundings(found);
  }
  if (!options.all_parts && options.foreground == Foreground::automatic &&
      may_be_sheet(found, regions.front())) {
    warnings.emplace_back(
        "the part fills most of the picture; if it is only a sheet that a dark part lies on, set "
        "`foreground` to dark");
  }
  if (!options.all_parts && regions.size() > 1) {
    const double share = area_of(regions[1]) / area_of(regions[0]);
    if (share >= rival_share) {
      warnings.push_back("the largest part was taken, but another has " +
                         std::to_string(std::lround(100 * share)) +
                         "% of its area: keep both with `all_parts`, choose one with `roi`, or use "
                         "find to locate a part in a scene");
    }
    regions.resize(1);
  }
  if (std::ranges::any_of(
          regions, [&](const Region& region) { return touches_border(found.grey, region); })) {
    warnings.push_back(std::string(regions.size() > 1 ? "a" : "the") +
                       " part touches the border of " + (options.roi ? "`roi`" : "the picture") +
                       ", so it may be cut off");
  }
}

}  // namespace contourmatch::detail
