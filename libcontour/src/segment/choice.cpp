#include "segment/choice.hpp"

#include <algorithm>
#include <cmath>

#include "image/statistics.hpp"
#include "opencv_geometry.hpp"

namespace contourmatch::detail {

std::optional<std::string> keep_main_part(std::vector<Part>& parts) {
  constexpr double rival_share = 0.5;  // A second part this large may be the one that was meant.
  const cv::Size picture = parts.front().front().source->grey.size();
  // Where the side that was asked for runs round the picture, as a desk does round a sheet, and
  // covers under half of it, the part that lies free is the one meant.
  if (parts.front().front().source->intensities.part_surrounds && may_be_surroundings(parts) &&
      area_of(parts.front()) < picture.area() / 2.0) {
    std::erase_if(parts, [&](const Part& part) { return touches_border(part, picture); });
  }
  const double share = parts.size() > 1 ? area_of(parts[1]) / area_of(parts[0]) : 0;
  parts.resize(1);
  if (share < rival_share) {
    return std::nullopt;
  }
  return "the largest part was taken, but another has " + std::to_string(std::lround(100 * share)) +
         "% of its area: keep both with `all_parts`, choose one with `roi`, or use find to locate "
         "a part in a scene";
}

bool may_be_surroundings(const std::vector<Part>& parts) {
  constexpr double least_share = 0.002;  // Of the picture; less is dust.
  const cv::Size picture = parts.front().front().source->grey.size();
  const auto free = std::ranges::find_if_not(
      parts, [&](const Part& part) { return touches_border(part, picture); });
  return free != parts.begin() && free != parts.end() &&
         area_of(*free) > least_share * picture.area();
}

bool may_be_sheet(const Part& part, const cv::Mat1b& grey) {
  constexpr double least_share = 0.4;     // Of the picture.
  constexpr double least_fill = 0.9;      // Of its hull.
  constexpr double straightness = 0.007;  // Of the perimeter. A circle then has over eight sides.
  constexpr double least_covered_share = 0.01;
  constexpr double dark = 0.6;  // Of the sheet's brightness.
  constexpr int steps = 40;
  const double area = part.front().boundary.area;
  if (area < least_share * static_cast<double>(grey.total())) {
    return false;
  }
  std::vector<cv::Point> hull;
  cv::convexHull(pixels_of(part.front()), hull);
  std::vector<cv::Point> corners;
  cv::approxPolyDP(hull, corners, straightness * cv::arcLength(hull, true), true);
  const std::size_t most_corners = touches_border(part, grey.size()) ? 8 : 4;
  if (area < least_fill * cv::contourArea(hull) || corners.size() > most_corners) {
    return false;
  }
  std::vector<int> values;
  for (int i = 0; i < steps * steps; ++i) {
    const cv::Point pixel(i % steps * grey.cols / steps, i / steps * grey.rows / steps);
    if (cv::pointPolygonTest(hull, pixel, false) > 0) {
      values.push_back(grey(pixel));
    }
  }
  const double limit = dark * median(values);
  const auto covered = std::ranges::count_if(values, [&](int value) { return value < limit; });
  return static_cast<double>(covered) > least_covered_share * steps * steps;
}

}  // namespace contourmatch::detail
