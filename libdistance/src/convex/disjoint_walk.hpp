// Atallah's walk (1983, section 3; 1991, section 3): the projections of the vertices of a convex
// chain on a convex polygon that it does not enter, each found by a scan from the one before.
#pragma once

#include <cstddef>
#include <span>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail::convex {

/// `size` consecutive corners of a polygon, from corner `first` on and round past its last.
struct Arc {
  const Path& corners;
  std::size_t first;
  std::size_t size;

  /// The polygon's own number for the arc's corner i.
  std::size_t number(std::size_t i) const {
    return first + i < corners.size() ? first + i : first + i - corners.size();
  }
  Point operator[](std::size_t i) const { return corners[number(i)]; }
};

struct WalkEnd {
  std::size_t steps = 0;
  /// Some vertex projects on the first or the last corner of `onto`, or on the edge that closes it.
  bool met_ends = false;
};

/// For each vertex of `from`, puts its offset from `onto` in `offsets`, under its own number, if
/// that is shorter than the one there. `onto` has two corners or more and is closed by an edge from
/// its last to its first; no vertex of `from` may lie strictly inside.
WalkEnd shorten_offsets(const Arc& from, const Arc& onto, std::span<Point> offsets);

}  // namespace contourmatch::detail::convex
