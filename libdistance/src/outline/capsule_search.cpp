// The searches of the capsule tree, compiled once for each instruction set.
#include <bit>
#include <limits>

#include "outline/capsule_tree.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "outline/capsule_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, Node::width>;
using Vector = hn::Vec<Tag>;
using LaneSet = std::uint32_t;  ///< One bit for each child of a node.

HWY_INLINE Vector all(double value) {
  return hn::Set(Tag(), value);
}

HWY_INLINE Vector load(const Node::Lanes& lanes, std::size_t first) {
  return hn::Load(Tag(), lanes.data() + first);
}

HWY_INLINE LaneSet lanes_of(hn::Mask<Tag> mask, std::size_t first) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(Tag(), mask, bits.data());
  return LaneSet{bits[0]} << first;
}

HWY_INLINE LaneSet children_of(const Node& node) {
  return (1U << node.count) - 1;
}

HWY_INLINE Vector dot(Vector ax, Vector ay, Vector bx, Vector by) {
  return hn::Add(hn::Mul(ax, bx), hn::Mul(ay, by));
}

/// From (x, y) to the chord that runs from the origin to (along_x, along_y).
HWY_INLINE Vector squared_distance(Vector x, Vector y, Vector along_x, Vector along_y,
                                   Vector inverse_square) {
  const Vector foot = hn::Mul(dot(x, y, along_x, along_y), inverse_square);
  const Vector share = hn::Min(hn::Max(foot, all(0)), all(1));
  const Vector off_x = hn::Sub(x, hn::Mul(share, along_x));
  const Vector off_y = hn::Sub(y, hn::Mul(share, along_y));
  return dot(off_x, off_y, off_x, off_y);
}

HWY_INLINE Vector squared_distance(const Node& node, std::size_t first, Point point) {
  return squared_distance(hn::Sub(all(point.x), load(node.x, first)),
                          hn::Sub(all(point.y), load(node.y, first)), load(node.along_x, first),
                          load(node.along_y, first), load(node.inverse_squared_length, first));
}

/// The children that come nearer than `reach` to `point`, and the squared distance to each chord.
HWY_INLINE LaneSet within_reach(const Node& node, Point point, double reach, Node::Lanes& squares) {
  LaneSet near = 0;
  for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
    const Vector square = squared_distance(node, first, point);
    const Vector limit = hn::Add(all(reach), load(node.radius, first));
    hn::StoreU(square, Tag(), squares.data() + first);
    near |= lanes_of(hn::Lt(square, hn::Mul(limit, limit)), first);
  }
  return near & children_of(node);
}

HWY_INLINE LaneSet within_wall(const Node& node, Point centre, const Wall& wall) {
  const Vector normal_x = all(wall.normal.x);
  const Vector normal_y = all(wall.normal.y);
  LaneSet within = 0;
  for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
    const Vector start = dot(hn::Sub(load(node.x, first), all(centre.x)),
                             hn::Sub(load(node.y, first), all(centre.y)), normal_x, normal_y);
    const Vector rise =
        dot(load(node.along_x, first), load(node.along_y, first), normal_x, normal_y);
    const Vector lowest = hn::Sub(hn::Add(start, hn::Min(rise, all(0))), load(node.radius, first));
    within |= lanes_of(hn::Lt(lowest, all(wall.offset)), first);
  }
  return within;
}

struct NearestSearch {
  const Node* nodes;
  Point point;
  SegmentId best;
  double best_square = std::numeric_limits<double>::infinity();
  double reach = std::numeric_limits<double>::infinity();

  HWY_INLINE void scan(const Node& leaf) {
    alignas(Node) Node::Lanes squares;
    Vector least = all(best_square);
    for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
      const Vector square = squared_distance(leaf, first, point);
      hn::Store(square, Tag(), squares.data() + first);
      least = hn::Min(least, square);
    }
    least = hn::MinOfLanes(Tag(), least);
    LaneSet winners = 0;
    for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
      winners |= lanes_of(hn::Eq(load(squares, first), least), first);
    }
    const SegmentId winner = leaf.child[std::countr_zero(winners) % Node::width];
    best = winners != 0 ? winner : best;
    best_square = hn::GetLane(least);
    reach = std::sqrt(best_square);
  }

  HWY_INLINE void search(const Node& node, LaneSet allowed) {
    Node::Lanes squares;
    if (const LaneSet near = within_reach(node, point, reach, squares) & allowed; near != 0) {
      open_nearest_first(node, near, squares);
    }
  }

  void open_nearest_first(const Node& node, LaneSet near, const Node::Lanes& squares) {
    while (near != 0) {
      int lane = std::countr_zero(near);
      for (LaneSet rest = near & (near - 1); rest != 0; rest &= rest - 1) {
        const int other = std::countr_zero(rest);
        lane = squares[other] < squares[lane] ? other : lane;
      }
      near &= ~(1U << lane);
      const double limit = reach + node.radius[lane];
      if (squares[lane] >= limit * limit) {
        continue;
      }
      const Node& child = nodes[node.child[lane]];
      if (child.leaf) {
        scan(child);
      } else {
        search(child, ~0U);
      }
    }
  }
};

struct Gathering {
  const Node* nodes;
  const Zone& zone;
  std::span<SegmentId> found;
  std::size_t count = 0;

  HWY_INLINE void search(const Node& node, LaneSet allowed) {
    Node::Lanes squares;
    LaneSet near = within_reach(node, zone.centre, zone.radius, squares) & allowed;
    if (zone.walls) {
      for (const Wall& wall : *zone.walls) {
        near &= within_wall(node, zone.centre, wall);
      }
    }
    if (node.leaf) {
      take(node, near);
    } else if (near != 0) {
      open(node, near);
    }
  }

  HWY_INLINE void take(const Node& leaf, LaneSet near) {
    if (count + std::popcount(near) > found.size()) {
      count = found.size() + 1;
      return;
    }
    for (; near != 0; near &= near - 1) {
      found[count++] = leaf.child[std::countr_zero(near)];
    }
  }

  void open(const Node& node, LaneSet near) {
    for (; near != 0 && count <= found.size(); near &= near - 1) {
      search(nodes[node.child[std::countr_zero(near)]], ~0U);
    }
  }
};

/// Searches the siblings of a leaf, and those of each of its ancestors.
template <typename Search>
HWY_INLINE void climb(const CapsuleTree& tree, const Node* node, Search& search) {
  for (const Node* root = &tree.nodes.back(); node != root;) {
    const LaneSet siblings = ~(1U << node->lane_in_parent);
    node = &tree.nodes[node->parent];
    search.search(*node, siblings);
  }
}

SegmentId nearest_segment(const CapsuleTree& tree, Point point, SegmentId hint) {
  NearestSearch search{tree.nodes.data(), point, hint};
  const Node& leaf = tree.nodes[tree.leaf_of_segment[hint]];
  search.scan(leaf);
  climb(tree, &leaf, search);
  return search.best;
}

std::size_t gather_segments(const CapsuleTree& tree, const Zone& zone, SegmentId hint,
                            std::span<SegmentId> found) {
  Gathering gathering{tree.nodes.data(), zone, found};
  const Node& leaf = tree.nodes[tree.leaf_of_segment[hint]];
  gathering.search(leaf, ~0U);
  climb(tree, &leaf, gathering);
  return gathering.count;
}

Capsule enclose(const Node& node, Point start, Point end) {
  const Point along = end - start;
  const Vector along_x = all(along.x);
  const Vector along_y = all(along.y);
  const Vector inverse_square = all(inverse_squared_length(along));
  Vector radius = all(0);
  for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
    const Vector x = hn::Sub(load(node.x, first), all(start.x));
    const Vector y = hn::Sub(load(node.y, first), all(start.y));
    const Vector end_x = hn::Add(x, load(node.along_x, first));
    const Vector end_y = hn::Add(y, load(node.along_y, first));
    const Vector square = hn::Max(squared_distance(x, y, along_x, along_y, inverse_square),
                                  squared_distance(end_x, end_y, along_x, along_y, inverse_square));
    radius = hn::Max(radius, hn::Add(hn::Sqrt(square), load(node.radius, first)));
  }
  return {start, along, hn::GetLane(hn::MaxOfLanes(Tag(), radius))};
}

}  // namespace
}  // namespace contourmatch::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace contourmatch::detail {

HWY_EXPORT(nearest_segment);
HWY_EXPORT(gather_segments);
HWY_EXPORT(enclose);

SegmentId nearest_segment(const CapsuleTree& tree, Point point, SegmentId hint) {
  return HWY_DYNAMIC_DISPATCH(nearest_segment)(tree, point, hint);
}

std::size_t gather_segments(const CapsuleTree& tree, const Zone& zone, SegmentId hint,
                            std::span<SegmentId> found) {
  return HWY_DYNAMIC_DISPATCH(gather_segments)(tree, zone, hint, found);
}

Capsule enclose(const Node& node, Point start, Point end) {
  return HWY_DYNAMIC_DISPATCH(enclose)(node, start, end);
}

}  // namespace contourmatch::detail
#endif
