// Segment intersection and nesting of traced rings, whose edges are a few pixels long. The rings
// are cut into monotone chains, whose boxes are sorted along each horizontal band of the picture.
// That takes O(n log n), and a few bytes for each edge.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "contourmatch/shape.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {

struct RingEdge {
  std::size_t ring = 0;
  std::size_t edge = 0;  ///< It runs from the vertex of this number to the next.
};

/// Edges along which x or y only rises or only falls, so that they cannot meet one another.
struct MonotoneChain {
  Box box;
  std::uint32_t ring = 0;
  std::uint32_t first = 0;
  std::uint32_t end = 0;
};

class RingIndex {
 public:
  /// Each ring must have three vertices or more, and stay as it is while the index is in use.
  explicit RingIndex(std::span<const Path> rings);

  /// The edges that cross or touch another, but for the vertex that neighbours share. The test is
  /// exact, and an edge may be listed more than once. If the rings are so piled up that the
  /// intersections far outnumber the edges, every edge is listed.
  std::vector<RingEdge> intersecting_edges() const;

  /// For each ring, the smallest ring round it. No edges may intersect. On a sieve, nest_rings
  /// takes nearly as long as the whole extraction, and more memory.
  std::vector<std::optional<std::size_t>> parents() const;

 private:
  /// A chain's place in one band.
  struct Entry {
    std::int32_t band = 0;
    std::uint32_t chain = 0;
    double left = 0;

    bool operator<(const Entry& other) const {
      return band != other.band ? band < other.band : left < other.left;
    }
  };

  std::optional<RingEdge> nearest_edge_left_of(Point point) const;

  std::span<const Path> rings_;
  std::vector<MonotoneChain> chains_;
  std::vector<Entry> entries_;  ///< Band by band, and from left to right in each.
  double widest_chain_ = 0;
};

}  // namespace contourmatch::detail
