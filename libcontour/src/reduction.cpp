#include "reduction.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <utility>
#include <vector>

namespace contourmatch::detail {
namespace {

struct Farthest {
  std::size_t index = 0;
  double distance = -1;
};

/// The vertex between `first` and `last` that is farthest from their segment. The ring's size
/// stands for its first vertex.
Farthest farthest_between(const Path& ring, std::size_t first, std::size_t last) {
  const Point chord = ring[last % ring.size()] - ring[first];
  const double squared_length = squared_norm(chord);
  Farthest farthest;
  for (std::size_t i = first + 1; i < last; ++i) {
    const Point arm = ring[i] - ring[first];
    const double share =
        squared_length > 0 ? std::clamp(dot(arm, chord) / squared_length, 0.0, 1.0) : 0;
    const double distance = norm(arm - share * chord);
    if (distance > farthest.distance) {
      farthest = {i, distance};
    }
  }
  return farthest;
}

}  // namespace

Path hull_of(const Shape& shape) {
  Path vertices;
  double extent = 1;
  for (const Polygon& polygon : shape.polygons) {
    for (const Point vertex : polygon.rings.front()) {
      vertices.push_back(vertex);
      extent = std::max({extent, std::abs(vertex.x), std::abs(vertex.y)});
    }
  }
  // cv::convexHull is exact only on integers, and their differences must fit 32 bits as well.
  constexpr int bits = 28;
  const double scale = std::ldexp(1, bits - std::ilogb(extent));
  std::vector<cv::Point> fixed_point;
  fixed_point.reserve(vertices.size());
  for (const Point vertex : vertices) {
    fixed_point.emplace_back(cvRound(scale * vertex.x), cvRound(scale * vertex.y));
  }
  std::vector<cv::Point> corners;
  cv::convexHull(fixed_point, corners, true);
  Path hull;
  for (const cv::Point corner : corners) {
    hull.push_back({corner.x / scale, corner.y / scale});
  }
  return hull;
}

// Douglas and Peucker's splitting. cv::approxPolyDP takes no doubles, and measures to lines rather
// than segments, so it can cut off a spike.
Path simplify_ring(const Path& ring, double tolerance) {
  if (ring.size() <= 3) {
    return ring;
  }
  // Start from a vertex that any simplification would keep.
  Path turned = ring;
  const std::size_t start = farthest_between(ring, 0, ring.size()).index;
  std::rotate(turned.begin(), turned.begin() + static_cast<std::ptrdiff_t>(start), turned.end());

  const std::size_t opposite = farthest_between(turned, 0, turned.size()).index;
  const Farthest third =
      std::ranges::max(farthest_between(turned, 0, opposite),
                       farthest_between(turned, opposite, turned.size()), {}, &Farthest::distance);
  std::vector<std::size_t> ends{turned.size(), std::max(opposite, third.index),
                                std::min(opposite, third.index)};
  Path kept;
  for (std::size_t first = 0; !ends.empty();) {
    const Farthest farthest = farthest_between(turned, first, ends.back());
    if (farthest.distance > tolerance) {
      ends.push_back(farthest.index);
    } else {
      kept.push_back(turned[first]);
      first = ends.back();
      ends.pop_back();
    }
  }
  return kept;
}

}  // namespace contourmatch::detail
