// The searches of the strip tree, compiled once for each instruction set.
#include <bit>
#include <limits>

#include "outline/strip_tree.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "outline/strip_search.cpp"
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

HWY_INLINE Vector cross(Vector ax, Vector ay, Vector bx, Vector by) {
  return hn::Sub(hn::Mul(ax, by), hn::Mul(ay, bx));
}

/// The strips of as many children as a vector holds, placed relative to a point.
struct Strips {
  const Node& node;
  std::size_t first;
  Point origin;

  HWY_INLINE Vector x() const { return hn::Sub(load(node.x, first), all(origin.x)); }
  HWY_INLINE Vector y() const { return hn::Sub(load(node.y, first), all(origin.y)); }
  /// The sizes of the parts of a vector that lie along and across each axis.
  HWY_INLINE Vector along(Vector dx, Vector dy) const {
    return hn::Abs(dot(load(node.axis_x, first), load(node.axis_y, first), dx, dy));
  }
  HWY_INLINE Vector across(Vector dx, Vector dy) const {
    return hn::Abs(cross(load(node.axis_x, first), load(node.axis_y, first), dx, dy));
  }

  HWY_INLINE Vector squared_distance() const {
    const Vector past = hn::Max(hn::Sub(along(x(), y()), load(node.half_length, first)), all(0));
    const Vector aside = hn::Max(hn::Sub(across(x(), y()), load(node.half_width, first)), all(0));
    return dot(past, aside, past, aside);
  }
  HWY_INLINE Vector centre(Point direction) const {
    return dot(x(), y(), all(direction.x), all(direction.y));
  }
  HWY_INLINE Vector extent(Point direction) const {
    return dot(load(node.half_length, first), load(node.half_width, first),
               along(all(direction.x), all(direction.y)),
               across(all(direction.x), all(direction.y)));
  }
};

/// The squared distances from a point to the children of a node.
class Gaps {
 public:
  HWY_INLINE Gaps(const Node& node, Point point) {
    for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
      hn::Store(Strips{node, first, point}.squared_distance(), Tag(), squares_.data() + first);
    }
  }

  double operator[](int lane) const { return squares_[lane]; }

  HWY_INLINE LaneSet below(double square) const {
    LaneSet lanes = 0;
    for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
      lanes |= lanes_of(hn::Lt(load(squares_, first), all(square)), first);
    }
    return lanes;
  }

  /// The first of the nearest children.
  HWY_INLINE int nearest() const {
    Vector least = load(squares_, 0);
    for (std::size_t first = hn::Lanes(Tag()); first < Node::width; first += hn::Lanes(Tag())) {
      least = hn::Min(least, load(squares_, first));
    }
    least = hn::MinOfLanes(Tag(), least);
    LaneSet lanes = 0;
    for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
      lanes |= lanes_of(hn::Eq(load(squares_, first), least), first);
    }
    return std::countr_zero(lanes) % static_cast<int>(Node::width);
  }

  HWY_INLINE int nearest_among(LaneSet lanes) const {
    int nearest = std::countr_zero(lanes);
    for (LaneSet rest = lanes & (lanes - 1); rest != 0; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      nearest = squares_[lane] < squares_[nearest] ? lane : nearest;
    }
    return nearest;
  }

 private:
  alignas(Node) Node::Lanes squares_;
};

HWY_INLINE LaneSet within_wall(const Node& node, Point centre, const Wall& wall) {
  LaneSet within = 0;
  for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
    const Strips strips{node, first, centre};
    const Vector lowest = hn::Sub(strips.centre(wall.normal), strips.extent(wall.normal));
    within |= lanes_of(hn::Lt(lowest, all(wall.offset)), first);
  }
  return within;
}

struct NearestSearch {
  const Node* nodes;
  Point point;
  SegmentId best;
  double best_square = std::numeric_limits<double>::infinity();

  HWY_INLINE void scan(const Node& leaf) {
    const Gaps gaps(leaf, point);
    const int lane = gaps.nearest();
    const SegmentId winner = leaf.child[lane];
    best = gaps[lane] < best_square ? winner : best;
    best_square = std::min(best_square, gaps[lane]);
  }

  HWY_INLINE void search(const Node& node, LaneSet allowed) {
    const Gaps gaps(node, point);
    for (LaneSet near = gaps.below(best_square) & allowed & children_of(node); near != 0;) {
      const int lane = gaps.nearest_among(near);
      const Node& child = nodes[node.child[lane]];
      if (child.leaf) {
        scan(child);
      } else {
        open(child);
      }
      near &= gaps.below(best_square) & ~(1U << lane);
    }
  }

  HWY_NOINLINE void open(const Node& node) { search(node, ~0U); }
};

struct Gathering {
  const Node* nodes;
  const Zone& zone;
  std::span<SegmentId> found;
  std::size_t count = 0;

  HWY_INLINE void search(const Node& node, LaneSet allowed) {
    LaneSet near =
        Gaps(node, zone.centre).below(zone.radius * zone.radius) & allowed & children_of(node);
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
    for (; near != 0; near &= near - 1, ++count) {
      if (count < found.size()) {
        found[count] = leaf.child[std::countr_zero(near)];
      }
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
HWY_INLINE void climb(const StripTree& tree, const Node* node, Search& search) {
  for (const Node* root = &tree.nodes.back(); node != root;) {
    const LaneSet siblings = ~(1U << node->lane_in_parent);
    node = &tree.nodes[node->parent];
    search.search(*node, siblings);
  }
}

SegmentId nearest_segment(const StripTree& tree, Point point, SegmentId hint) {
  NearestSearch search{tree.nodes.data(), point, hint};
  const Node& leaf = tree.nodes[tree.leaf_of_segment[hint]];
  search.scan(leaf);
  climb(tree, &leaf, search);
  return search.best;
}

std::size_t gather_segments(const StripTree& tree, const Zone& zone, SegmentId hint,
                            std::span<SegmentId> found) {
  Gathering gathering{tree.nodes.data(), zone, found};
  const Node& leaf = tree.nodes[tree.leaf_of_segment[hint]];
  gathering.search(leaf, ~0U);
  climb(tree, &leaf, gathering);
  return gathering.count;
}

Strip enclose(const Node& node, Point axis) {
  const Point origin{node.x[0], node.y[0]};
  // The middle and the half of the children's range along a direction.
  const auto range_along = [&](Point direction) HWY_ATTR {
    Vector low = all(0);
    Vector high = all(0);
    for (std::size_t first = 0; first < Node::width; first += hn::Lanes(Tag())) {
      const Strips strips{node, first, origin};
      low = hn::Min(low, hn::Sub(strips.centre(direction), strips.extent(direction)));
      high = hn::Max(high, hn::Add(strips.centre(direction), strips.extent(direction)));
    }
    const double lowest = hn::GetLane(hn::MinOfLanes(Tag(), low));
    const double highest = hn::GetLane(hn::MaxOfLanes(Tag(), high));
    return std::array{(lowest + highest) / 2, (highest - lowest) / 2};
  };
  const auto [ahead, half_length] = range_along(axis);
  const auto [aside, half_width] = range_along(perpendicular(axis));
  return {origin + ahead * axis + aside * perpendicular(axis), axis, half_length, half_width};
}

}  // namespace
}  // namespace contourmatch::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace contourmatch::detail {

HWY_EXPORT(nearest_segment);
HWY_EXPORT(gather_segments);
HWY_EXPORT(enclose);

SegmentId nearest_segment(const StripTree& tree, Point point, SegmentId hint) {
  return HWY_DYNAMIC_DISPATCH(nearest_segment)(tree, point, hint);
}

std::size_t gather_segments(const StripTree& tree, const Zone& zone, SegmentId hint,
                            std::span<SegmentId> found) {
  return HWY_DYNAMIC_DISPATCH(gather_segments)(tree, zone, hint, found);
}

Strip enclose(const Node& node, Point axis) {
  return HWY_DYNAMIC_DISPATCH(enclose)(node, axis);
}

}  // namespace contourmatch::detail
#endif
