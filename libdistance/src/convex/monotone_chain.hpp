#pragma once

#include <algorithm>
#include <cstddef>

#include "contourmatch/shape.hpp"
#include "shape/predicates.hpp"

namespace contourmatch::detail::convex {

/// The lower or the upper boundary of a convex polygon, from its least corner by `precedes` to its
/// greatest. A view of the corners that `convex_hull` gives; lower means of smaller y.
class MonotoneChain {
 public:
  MonotoneChain(const Path& corners, bool upper) : corners_(corners), upper_(upper) {
    // The corners rise up to the greatest and fall after it.
    const auto rises = [&](const Point& corner) {
      return &corner != &corners.back() && precedes(corner, (&corner)[1]);
    };
    const auto greatest = std::partition_point(corners.begin(), corners.end(), rises);
    const auto lower_edges = static_cast<std::size_t>(greatest - corners.begin());
    edge_count_ = upper && lower_edges > 0 ? corners.size() - lower_edges : lower_edges;
  }

  bool upper() const { return upper_; }
  std::size_t edge_count() const { return edge_count_; }
  Point operator[](std::size_t i) const { return corners_[corner_number(i)]; }
  Point front() const { return corners_.front(); }
  Point back() const { return (*this)[edge_count_]; }

  /// The polygon's own number for the chain's edge i: that of the corner where it starts.
  std::size_t edge_number(std::size_t i) const { return corner_number(upper_ ? i + 1 : i); }

 private:
  std::size_t corner_number(std::size_t i) const {
    return upper_ && i > 0 ? corners_.size() - i : i;
  }

  const Path& corners_;
  bool upper_;
  std::size_t edge_count_;
};

}  // namespace contourmatch::detail::convex
