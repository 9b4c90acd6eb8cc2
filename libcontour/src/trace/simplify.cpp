#include "trace/simplify.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "opencv_geometry.hpp"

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
