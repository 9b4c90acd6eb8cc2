// Makes a valid polygon set of rings that sub-pixel localisation has moved across one another.
//
// The polygon through the midpoints of a mask's cracks, as marching squares draws it, is always
// valid. So each edge that crosses or touches another, or that has passed over a whole ring, falls
// back to the midpoints of its cracks, until no such edge is left. The rest keep their vertices.
// A round takes O(n log n), and valid rings need one.
#pragma once

#include <cstddef>
#include <vector>

#include "contourmatch/shape.hpp"
#include "trace/boundary.hpp"
#include "trace/ring_index.hpp"
#include "trace/smoothing.hpp"

namespace contourmatch::detail {

struct Untangled {
  Shape shape;           ///< It has one polygon for each region.
  bool is_valid = true;  ///< It is false only if the regions themselves overlap.
};

class Untangler {
 public:
  /// Takes one ring for each boundary of `region`, which must outlive this object. The origin of
  /// both lies at `corner` in the result.
  void add(const Region& region, std::vector<LocatedRing> rings, cv::Point corner = {});

  Untangled untangled() &&;

 private:
  /// What a ring was located from.
  struct Origin {
    const Boundary* boundary = nullptr;
    std::vector<CrackIndex> cracks;  ///< One for each vertex.
    Point corner;
    std::size_t outer = 0;  ///< The number of its polygon's outer ring.
    /// For each crack, whether it is to fall back in this round. It is empty if none is.
    std::vector<bool> marks;

    Point fallback(std::size_t crack) const;
    /// How many cracks ahead of its start an edge ends.
    std::size_t span(std::size_t edge) const;
  };

  void mark_ring(std::size_t ring);
  void mark_edge(std::size_t ring, std::size_t edge, std::size_t margin);
  bool mark_misnested(const RingIndex& index, std::size_t margin);
  bool replace_marked();

  std::vector<Path> rings_;  ///< Each outer ring comes before its holes.
  std::vector<Origin> origins_;
};

}  // namespace contourmatch::detail
