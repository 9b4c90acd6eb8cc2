#include "segment/sheet.hpp"

#include <algorithm>

#include "image/statistics.hpp"
#include "image/viewport.hpp"
#include "opencv_geometry.hpp"
#include "segment/priors/threshold.hpp"

namespace contourmatch::detail {
namespace {

std::vector<cv::Point> convex_hull_of(const Boundary& ring) {
  std::vector<cv::Point> hull;
  cv::convexHull(pixels_of(ring), hull);
  return hull;
}

bool is_convex(const Boundary& ring) {
  constexpr double least_fill = 0.85;  // Of the hull. A tool that overhangs a sheet takes some.
  return std::abs(ring.area) >= least_fill * cv::contourArea(convex_hull_of(ring));
}

/// The corners in the picture; none unless there are four, or up to eight if the border cuts it.
std::vector<cv::Point> corners_of(const TracedPart& part, cv::Size picture) {
  constexpr double straightness = 0.007;  // Of the perimeter. A circle then has over eight sides.
  const std::vector<cv::Point> hull = convex_hull_of(part.region.front());
  std::vector<cv::Point> corners;
  cv::approxPolyDP(hull, corners, straightness * cv::arcLength(hull, true), true);
  if (corners.size() < 4 || corners.size() > (touches_border(part, picture) ? 8U : 4U) ||
      !is_convex(part.region.front())) {
    return {};
  }
  for (cv::Point& corner : corners) {
    corner += part.plane->corner;
  }
  return corners;
}

cv::Vec3f median_colour(const cv::Mat3f& colours, const cv::Mat1b& where) {
  cv::Vec3f middle;
  for (int channel = 0; channel < middle.rows; ++channel) {
    std::vector<float> values;
    for (std::size_t i = 0; i < where.total(); ++i) {
      if (where[0][i] != 0) {
        values.push_back(colours[0][i][channel]);
      }
    }
    middle[channel] = median(std::move(values));
  }
  return middle;
}

}  // namespace

bool may_be_sheet(const TracedPart& part, const cv::Mat& photograph) {
  constexpr double pixels = 10'000;        // A pin on a sheet still covers a few.
  constexpr double dark = 0.75;            // Of the sheet's brightness: more than its shading.
  constexpr double most_covered = 0.5;     // Of the sheet.
  constexpr double least_covered = 0.002;  // Less is dirt.
  constexpr double same_colour = 20;       // In levels: what light varies by across a desk.
  const std::vector<cv::Point> corners = corners_of(part, photograph.size());
  if (corners.empty()) {
    return false;
  }
  const cv::Rect box = cv::boundingRect(corners);
  const cv::Point margin(box.width / 10 + 1, box.height / 10 + 1);
  const Viewport viewport = Viewport::of(
      cv::Rect(box.tl() - margin, box.br() + margin) & cv::Rect({}, photograph.size()), pixels);
  std::vector<cv::Point> reduced_corners(corners.size());
  std::ranges::transform(corners, reduced_corners.begin(),
                         [&](cv::Point corner) { return viewport.from_photograph(corner); });
  cv::Mat1b sheet = cv::Mat1b::zeros(viewport.size);
  cv::fillConvexPoly(sheet, reduced_corners, 255);
  const cv::Mat1b desk = ~sheet;
  cv::erode(sheet, sheet, cv::Mat(), {-1, -1}, 3);  // Clear of the sides' blur and bow.

  const cv::Mat3f colours = reduced(photograph, viewport);
  cv::Mat1f sums;
  cv::transform(colours, sums, cv::Matx13f::ones());
  const cv::Mat1b covered = sheet & (sums < dark * cv::sum(median_colour(colours, sheet))[0]);
  const double share = 1.0 * cv::countNonZero(covered) / std::max(cv::countNonZero(sheet), 1);
  if (share < least_covered || share > most_covered) {
    return false;
  }
  if (part.region.size() == 1) {
    return true;
  }
  const Boundary& largest_hole =
      *std::ranges::min_element(part.region.begin() + 1, part.region.end(), {}, &Boundary::area);
  // The darkest place shows a hole's colour free of blur.
  cv::Point darkest;
  cv::minMaxLoc(sums, nullptr, nullptr, &darkest, nullptr, covered);
  const cv::Vec3f behind = median_colour(colours, desk);
  const bool shows_desk =
      std::min(cv::norm(colours(darkest) - behind, cv::NORM_INF),
               cv::norm(median_colour(colours, covered) - behind, cv::NORM_INF)) < same_colour;
  return !shows_desk || (!is_convex(largest_hole) && !part.plane->intensities.is_drawing);
}

}  // namespace contourmatch::detail
