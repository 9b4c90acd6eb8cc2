#pragma once

#include <numbers>
#include <vector>

#include "outline/outline_index.hpp"

namespace contourmatch::detail {

struct Sample {
  Point point;
  /// Of unit length, and out of the solid on a ring; zero at a lone point.
  Point normal;
  SegmentId segment;
  SegmentId path;  ///< The first segment of its ring or chain.
};

/// `count` samples at equal steps of arc length, in the outline's order. A shape of points only
/// gives at most `count` of its points. They have no normals.
std::vector<Sample> sample_evenly(const OutlineIndex& outline, std::size_t count);

/// The same, with each normal taken from the chord between the sample's neighbours, which noise and
/// pixel steps disturb far less than they do one short edge.
std::vector<Sample> sample_with_normals(const OutlineIndex& outline, std::size_t count);

/// At most `count` of the vertices, spread over all of them. They have no normals.
std::vector<Sample> sample_vertices(const OutlineIndex& outline, std::size_t count);

/// At most `count` of `all`, in order: one of each equal run, at a phase that never repeats. An
/// even stride could fall on the same spot of every tooth of a gear.
template <typename Item>
std::vector<Item> scattered(std::span<const Item> all, std::size_t count) {
  std::vector<Item> some(std::min(count, all.size()));
  for (std::size_t i = 0; i < some.size(); ++i) {
    const std::size_t first = i * all.size() / some.size();
    const std::size_t length = (i + 1) * all.size() / some.size() - first;
    const double turns = static_cast<double>(i) * std::numbers::phi;
    const double phase = turns - static_cast<double>(static_cast<std::size_t>(turns));
    some[i] = all[first + static_cast<std::size_t>(phase * static_cast<double>(length))];
  }
  return some;
}

inline bool is_corner(const Nearest& nearest) {
  return nearest.share == 0 || nearest.share == 1;
}

/// Whether the segment's end is a vertex that no other segment starts at.
inline bool ends_chain(const Segment& segment, SegmentId id) {
  return segment.next == id && segment.along != Point{};
}

/// The unit normal on the right of a segment, which is the outer side of a prepared ring.
inline Point normal_of(const Segment& segment) {
  return -std::sqrt(segment.inverse_squared_length) * perpendicular(segment.along);
}

}  // namespace contourmatch::detail
