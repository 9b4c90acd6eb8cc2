#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>

#include "contourmatch/extract.hpp"
#include "opencv_geometry.hpp"
#include "trace/boundary.hpp"
#include "trace/outline.hpp"

namespace contourmatch {
namespace {

using Contour = std::vector<cv::Point>;

/// Each pixel along a contour becomes a vertex, so this is the limit on a shape's vertices.
constexpr double max_length = 1e7;

void check_length(const std::vector<Contour>& contours) {
  double length = 0;
  for (const Contour& contour : contours) {
    for (std::size_t i = 0; i < contour.size(); ++i) {
      const cv::Point2d step =
          cv::Point2d(contour[(i + 1) % contour.size()]) - cv::Point2d(contour[i]);
      length += std::max(std::abs(step.x), std::abs(step.y));
    }
  }
  if (length > max_length) {
    throw InputError("the contours are over 10 million pixels long: pass fewer of them");
  }
}

/// Every pixel along a contour, of which OpenCV may have kept only the turning points.
Contour chain_of(const Contour& contour) {
  Contour chain;
  for (std::size_t i = 0; i < contour.size(); ++i) {
    const cv::Point edge = contour[(i + 1) % contour.size()] - contour[i];
    const int steps = std::max(std::abs(edge.x), std::abs(edge.y));
    for (int step = 0; step < steps; ++step) {
      chain.push_back(contour[i] + cv::Point(cv::Point2d(edge) * step / steps));
    }
  }
  return chain.empty() ? Contour{contour.front()} : chain;
}

/// How many contours lie round each.
std::vector<int> depths_of(const std::vector<cv::Vec4i>& hierarchy) {
  constexpr int parent = 3;
  const int count = static_cast<int>(hierarchy.size());
  std::vector<int> depths(hierarchy.size());
  for (int i = 0; i < count; ++i) {
    for (int above = hierarchy[i][parent]; above >= 0; above = hierarchy[above][parent]) {
      if (above >= count || ++depths[i] >= count) {
        throw InputError("`hierarchy` is not that of these contours: contour " + std::to_string(i) +
                         " has a parent that does not exist or lies inside it");
      }
    }
  }
  return depths;
}

/// Whether the chain runs round a hole, as cv::findContours directs it.
bool runs_as_hole(const Contour& chain) {
  double twice_area = 0;
  for (std::size_t i = 1; i + 1 < chain.size(); ++i) {
    twice_area += (chain[i] - chain[0]).cross(chain[i + 1] - chain[0]);
  }
  return twice_area > 0;
}

/// The parts and holes of chains. A hole in nothing is a part that runs the other way, as those of
/// cv::convexHull do.
std::vector<detail::Region> regions_of(std::vector<Contour> chains) {
  std::vector<detail::Boundary> boundaries;
  for (Contour& chain : chains) {
    boundaries.push_back(detail::boundary_of(chain));
    if (boundaries.back().area == 0) {  // It is too thin to run round a hole.
      std::ranges::reverse(chain);
      boundaries.back() = detail::boundary_of(chain);
    }
  }
  detail::Nesting nesting = detail::nest(std::move(boundaries));
  for (const std::size_t stray : nesting.strays) {
    std::ranges::reverse(chains[stray]);
    nesting.regions.push_back({detail::boundary_of(chains[stray])});
  }
  return std::move(nesting.regions);
}

}  // namespace

Shape from_contours(const std::vector<Contour>& contours, const std::vector<cv::Vec4i>& hierarchy) {
  if (!hierarchy.empty() && hierarchy.size() != contours.size()) {
    throw InputError("`hierarchy` has " + std::to_string(hierarchy.size()) + " rows for " +
                     std::to_string(contours.size()) + " contours: pass it whole, or not at all");
  }
  check_length(contours);
  const std::vector<int> depths = depths_of(hierarchy);
  // cv::RETR_LIST gives a hierarchy too, but one that says nothing of holes.
  const bool is_nested = std::ranges::any_of(depths, [](int depth) { return depth > 0; });

  std::vector<Contour> chains;
  for (std::size_t i = 0; i < contours.size(); ++i) {
    if (!contours[i].empty()) {
      Contour& chain = chains.emplace_back(chain_of(contours[i]));
      if (is_nested && runs_as_hole(chain) != (depths[i] % 2 == 1)) {
        std::ranges::reverse(chain);
      }
    }
  }
  return detail::outline_of_mask(regions_of(std::move(chains)));
}

}  // namespace contourmatch
