#include "trace/ring_index.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "shape/predicates.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

/// Longer chains are fewer to sort, but two whose boxes overlap cost the product of their lengths.
constexpr std::uint32_t longest_chain = 16;

/// A chain is about this many pixels long at most, so that it lies in one or two bands.
constexpr double band_height = 32;

/// Localisation moves an edge over one or two others. Only contours that were drawn over one
/// another have more intersections for each edge, and to list those would take quadratic time.
constexpr std::size_t most_intersections_per_edge = 2;

Point end_of_edge(const Path& ring, std::size_t edge) {
  return ring[edge + 1 == ring.size() ? 0 : edge + 1];
}

Box box_of_edge(const Path& ring, std::size_t edge) {
  Box box{ring[edge], ring[edge]};
  box.add(end_of_edge(ring, edge));
  return box;
}

bool boxes_meet(const Box& a, const Box& b) {
  return a.low.y <= b.high.y && b.low.y <= a.high.y && a.low.x <= b.high.x && b.low.x <= a.high.x;
}

/// One bit for each of +x, -x, +y and -y toward which the step goes.
unsigned directions_of(Point step) {
  return (step.x > 0 ? 1U : 0U) | (step.x < 0 ? 2U : 0U) | (step.y > 0 ? 4U : 0U) |
         (step.y < 0 ? 8U : 0U);
}

std::vector<MonotoneChain> monotone_chains(std::span<const Path> rings) {
  std::vector<MonotoneChain> chains;
  for (std::uint32_t ring = 0; ring < rings.size(); ++ring) {
    const Path& path = rings[ring];
    for (std::uint32_t edge = 0; edge < path.size();) {
      const std::uint32_t first = edge;
      Box box{path[first], path[first]};
      unsigned shared = ~0U;  // These are the directions of every edge of the chain.
      for (; edge < path.size() && edge - first < longest_chain; ++edge) {
        const Point end = end_of_edge(path, edge);
        shared &= directions_of(end - path[edge]);
        if (shared == 0 && edge > first) {
          break;
        }
        box.add(end);
      }
      chains.push_back({box, ring, first, edge});
    }
  }
  return chains;
}

std::int32_t band_at(double y) {
  return static_cast<std::int32_t>(std::floor(y / band_height));
}

/// Whether the edge from b to c runs back along that from a to b, or either has no length.
bool folds_back(Point a, Point b, Point c) {
  return dot(b - a, c - b) <= 0 && orientation(a, b, c) == 0;
}

/// The edges' boxes must meet, which settles the case of four points in a line.
bool edges_intersect(std::span<const Path> rings, RingEdge one, RingEdge other) {
  const Point a = rings[one.ring][one.edge];
  const Point b = end_of_edge(rings[one.ring], one.edge);
  const Point c = rings[other.ring][other.edge];
  const Point d = end_of_edge(rings[other.ring], other.edge);
  if (one.ring == other.ring) {
    const std::size_t last = rings[one.ring].size() - 1;
    if (other.edge == (one.edge == last ? 0 : one.edge + 1)) {
      return folds_back(a, b, d);
    }
    if (one.edge == (other.edge == last ? 0 : other.edge + 1)) {
      return folds_back(c, d, b);
    }
  }
  return orientation(a, b, c) * orientation(a, b, d) <= 0 &&
         orientation(c, d, a) * orientation(c, d, b) <= 0;
}

void add_intersections(std::span<const Path> rings, const MonotoneChain& one,
                       const MonotoneChain& other, std::vector<RingEdge>& found) {
  for (std::size_t i = one.first; i < one.end; ++i) {
    const Box box = box_of_edge(rings[one.ring], i);
    if (!boxes_meet(box, other.box)) {
      continue;
    }
    for (std::size_t j = other.first; j < other.end; ++j) {
      if (boxes_meet(box, box_of_edge(rings[other.ring], j)) &&
          edges_intersect(rings, {one.ring, i}, {other.ring, j})) {
        found.push_back({one.ring, i});
        found.push_back({other.ring, j});
      }
    }
  }
}

std::vector<RingEdge> every_edge(std::span<const Path> rings) {
  std::vector<RingEdge> edges;
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    for (std::size_t edge = 0; edge < rings[ring].size(); ++edge) {
      edges.push_back({ring, edge});
    }
  }
  return edges;
}

}  // namespace

RingIndex::RingIndex(std::span<const Path> rings) : rings_(rings), chains_(monotone_chains(rings)) {
  entries_.reserve(2 * chains_.size());
  for (std::uint32_t chain = 0; chain < chains_.size(); ++chain) {
    const Box& box = chains_[chain].box;
    widest_chain_ = std::max(widest_chain_, box.size().x);
    for (std::int32_t band = band_at(box.low.y); band <= band_at(box.high.y); ++band) {
      entries_.push_back({band, chain, box.low.x});
    }
  }
  std::ranges::sort(entries_, std::less());
}

std::vector<RingEdge> RingIndex::intersecting_edges() const {
  std::size_t edge_count = 0;
  for (const Path& ring : rings_) {
    edge_count += ring.size();
  }
  std::vector<RingEdge> found;
  for (auto entry = entries_.begin(); entry != entries_.end(); ++entry) {
    const MonotoneChain& one = chains_[entry->chain];
    for (auto next = entry + 1;
         next != entries_.end() && next->band == entry->band && next->left <= one.box.high.x;
         ++next) {
      const MonotoneChain& other = chains_[next->chain];
      // Two chains that share several bands are tested in the first of them.
      if (boxes_meet(one.box, other.box) &&
          band_at(std::max(one.box.low.y, other.box.low.y)) == entry->band) {
        add_intersections(rings_, one, other, found);
      }
    }
    if (found.size() / 2 > most_intersections_per_edge * edge_count) {
      return every_edge(rings_);
    }
  }
  return found;
}

/// The ray runs just past `point` toward +y, so that it meets no vertex.
std::optional<RingEdge> RingIndex::nearest_edge_left_of(Point point) const {
  const std::int32_t band = band_at(point.y);
  std::optional<RingEdge> nearest;
  // Where the ray meets an edge; the slope tells apart two edges that leave one vertex.
  std::pair<double, double> nearest_x_and_slope{-Box::infinity, 0};
  auto entry = std::ranges::lower_bound(entries_, Entry{band, 0, point.x}, std::less());
  while (entry != entries_.begin() && (--entry)->band == band &&
         entry->left + widest_chain_ >= nearest_x_and_slope.first) {
    const MonotoneChain& chain = chains_[entry->chain];
    if (point.y < chain.box.low.y || point.y >= chain.box.high.y ||
        chain.box.high.x < nearest_x_and_slope.first) {
      continue;
    }
    for (std::size_t edge = chain.first; edge < chain.end; ++edge) {
      Point top = rings_[chain.ring][edge];
      Point bottom = end_of_edge(rings_[chain.ring], edge);
      if (top.y > bottom.y) {
        std::swap(top, bottom);
      }
      if (top.y <= point.y && point.y < bottom.y && orientation(top, bottom, point) < 0) {
        const double slope = (bottom.x - top.x) / (bottom.y - top.y);
        const std::pair x_and_slope{top.x + slope * (point.y - top.y), slope};
        if (x_and_slope > nearest_x_and_slope) {
          nearest_x_and_slope = x_and_slope;
          nearest = RingEdge{chain.ring, edge};
        }
      }
    }
  }
  return nearest;
}

// A ray to the left of a ring first meets either its parent, from within, or a ring that has the
// same parent. That ring reaches farther left, so its own parent is known by then.
std::vector<std::optional<std::size_t>> RingIndex::parents() const {
  std::vector<Point> leftmost;
  std::vector<bool> is_positive;
  for (const Path& ring : rings_) {
    leftmost.push_back(std::ranges::min(ring, {}, &Point::x));
    is_positive.push_back(signed_area(ring) > 0);
  }
  std::vector<std::optional<RingEdge>> hits(rings_.size());
  std::ranges::transform(leftmost, hits.begin(),
                         [&](Point point) { return nearest_edge_left_of(point); });
  std::vector<std::size_t> order(rings_.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, {}, [&](std::size_t ring) { return leftmost[ring].x; });

  std::vector<std::optional<std::size_t>> parent_of(rings_.size());
  for (const std::size_t ring : order) {
    if (const std::optional<RingEdge>& hit = hits[ring]) {
      const Path& other = rings_[hit->ring];
      // A ring of positive area has its inside toward +x of the edges that run toward -y.
      const bool runs_up = end_of_edge(other, hit->edge).y < other[hit->edge].y;
      parent_of[ring] = runs_up == is_positive[hit->ring] ? hit->ring : parent_of[hit->ring];
    }
  }
  return parent_of;
}

}  // namespace contourmatch::detail
