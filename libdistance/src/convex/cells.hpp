// The plane cut into one cell for each edge of a convex polygon, so that the edge alone gives the
// distance of any point in its cell, inside the polygon or outside.
//
// The chord from the leftmost corner to the rightmost, continued level at both ends, parts the
// plane into a lower half and an upper one. In each half, a fence runs from the chord straight down
// (or up) to a corner, and on along the outward normal of the edge right of that corner:
//
//       ------o-------+-------+---------o------   chord
//              \      |       |       /
//                \    |       |     /
//                   \ o-------o   /
//                     |        \                  two fences, and three cells
//
// Fences never cross, so a point is past all up to its cell and behind all the rest. That holds for
// slivers, segments and points too, as nothing here needs a point strictly inside the polygon.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail::convex {

/// Stored as for the lower half: those of the upper half have y negated.
struct Fence {
  Point corner;
  /// dy/dx of the edge right of the corner. NaN at and beyond both ends of a half: no point is then
  /// past the fence or behind it, which stops a walk in either direction without a bounds check.
  double slope;

  /// Exact for a point inside the polygon, whose two terms never have opposite signs.
  bool is_passed_by(Point point) const {
    return slope * std::min(point.y - corner.y, 0.0) >= corner.x - point.x;
  }
};

/// Cell i of a half lies between fences[i] and fences[i + 1], the two ends of its edge.
struct Half {
  const Fence* fences;
  std::ptrdiff_t cell_count;
  double flip;  ///< The factor on y that makes this half the lower one.

  /// The cell of a point whose y is already flipped, by bisection.
  std::ptrdiff_t locate(Point point) const {
    std::ptrdiff_t cell = 0;
    for (std::ptrdiff_t count = cell_count; count > 1; count -= count / 2) {
      cell += count / 2 * static_cast<std::ptrdiff_t>(fences[cell + count / 2].is_passed_by(point));
    }
    return cell;
  }
};

class Cells {
 public:
  /// A walk may read this many fences beyond either end of a half.
  static constexpr std::ptrdiff_t margin = 4;

  /// For the corners that `convex_hull` gives.
  explicit Cells(const Path& corners);

  Half half(bool upper) const {
    return upper ? Half{&fences_[upper_start_], upper_count_, -1}
                 : Half{&fences_[margin], lower_count_, 1};
  }
  Point leftmost() const { return leftmost_; }
  double width() const { return width_; }
  double chord_slope() const { return chord_slope_; }

  /// The polygon's own number for the edge of the cell that holds `point`, in O(log m).
  std::size_t edge_at(Point point) const;
  /// The vector to `point` from the nearest point of the filled polygon, in O(log m).
  Point offset_of(Point point) const;

 private:
  Half half_at(Point point) const;

  std::vector<Fence> fences_;
  std::ptrdiff_t lower_count_ = 0;
  std::ptrdiff_t upper_count_ = 0;
  std::size_t upper_start_ = 0;
  Point leftmost_;
  double width_ = 0;
  double chord_slope_ = 0;
};

}  // namespace contourmatch::detail::convex
