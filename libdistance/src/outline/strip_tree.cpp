#include "outline/strip_tree.hpp"

#include <algorithm>

#include "shape/box.hpp"

namespace contourmatch::detail {
namespace {

/// A finished subtree, or a segment, that still needs a parent.
struct Branch {
  Strip strip;
  std::uint32_t id;
};

/// A segment, or one of the subtrees that are left of the paths, to be grouped by where it lies.
struct Item {
  Point centre;
  std::uint32_t number;
};

/// How many children a node over `count` items has, if its subtrees are as shallow as can be.
std::size_t child_count(std::size_t count) {
  std::size_t capacity = 1;
  while (capacity * Node::width < count) {
    capacity *= Node::width;
  }
  return (count + capacity - 1) / capacity;
}

void set_lane(Node& node, std::uint32_t lane, const Branch& branch) {
  node.x[lane] = branch.strip.centre.x;
  node.y[lane] = branch.strip.centre.y;
  node.axis_x[lane] = branch.strip.axis.x;
  node.axis_y[lane] = branch.strip.axis.y;
  node.half_length[lane] = branch.strip.half_length;
  node.half_width[lane] = branch.strip.half_width;
  node.child[lane] = branch.id;
}

/// Any unit vector will do for a vector of no length.
Point direction_of(Point vector, double inverse_square) {
  return inverse_square > 0 ? std::sqrt(inverse_square) * vector : Point{1, 0};
}

Strip enclose_along(const Node& node, Point chord) {
  return enclose(node, direction_of(chord, inverse_squared_length(chord)));
}

const Strip& smaller(const Strip& a, const Strip& b) {
  return a.half_length * a.half_width <= b.half_length * b.half_width ? a : b;
}

/// For children that do not follow a line from the first to the last: they may lie side by side,
/// along the longest, or in a row between two that lie far apart.
Strip enclose_cluster(const Node& node) {
  std::array<Strip, Node::width> children;
  for (std::uint32_t lane = 0; lane < Node::width; ++lane) {
    children[lane] = node.strip(lane);
  }
  const auto farthest_from = [&](Point point) {
    const auto apart = [&](const Strip& child) { return squared_norm(child.centre - point); };
    return std::ranges::max_element(children, {}, apart)->centre;
  };
  const Point tip = farthest_from(children.front().centre);
  const Point axis = std::ranges::max_element(children, {}, &Strip::half_length)->axis;
  return smaller(enclose(node, axis), enclose_along(node, farthest_from(tip) - tip));
}

Strip enclose_run(const Node& node, const Segment& first, const Segment& last) {
  const Point chord = last.start + last.along - first.start;
  const Strip strip = enclose_along(node, chord);
  // Up to a half circle, the chord is as good an axis as any.
  const bool straight = 4 * strip.half_width <= norm(chord) && strip.half_length <= norm(chord);
  return straight ? strip : smaller(strip, enclose_cluster(node));
}

class Builder {
 public:
  Builder(StripTree& tree, std::span<const Segment> segments, double resolution)
      : tree_(tree), segments_(segments), resolution_(resolution) {}

  /// A path is grouped in its own order, which needs no sorting. What is left of each path, and
  /// all paths too short to fill a leaf, are then grouped by where they lie.
  void build(std::span<const Run> paths) {
    std::vector<Item> items;
    for (const Run path : paths) {
      if (path.size() > Node::width) {
        add_parts(path, [&](const Branch& part) { tops_.push_back(part); });
        continue;
      }
      for (SegmentId id = path.first; id < path.end; ++id) {
        items.push_back({branch_of(id).strip.centre, id});
      }
    }
    if (!items.empty()) {
      tops_.push_back(add_cluster(items, true));
    }
    if (tops_.size() > 1) {
      items.resize(tops_.size());
      for (std::uint32_t number = 0; number < items.size(); ++number) {
        items[number] = {tops_[number].strip.centre, number};
      }
      add_cluster(items, false);
    }
  }

 private:
  Branch branch_of(SegmentId id) const {
    const Segment& segment = segments_[id];
    const Point half = 0.5 * segment.along;
    const Point axis = direction_of(segment.along, segment.inverse_squared_length);
    return {{segment.start + half, axis, std::abs(dot(axis, half))}, id};
  }

  template <typename Visitor>
  void add_parts(Run run, Visitor visit) {
    const std::size_t parts = child_count(run.size());
    SegmentId first = run.first;
    for (std::size_t part = 1; part <= parts; ++part) {
      const auto end = static_cast<SegmentId>(run.first + run.size() * part / parts);
      visit(add_run({first, end}));
      first = end;
    }
  }

  Branch add_run(Run run) {
    Node& node = run.size() <= Node::width
                     ? add_leaf(run.size(), [&](std::uint32_t lane) { return run.first + lane; })
                     : add_parent_of_parts(run);
    node.run = run;
    return last_node_in(enclose_run(node, segments_[run.first], segments_[run.end - 1]));
  }

  Node& add_parent_of_parts(Run run) {
    std::array<Branch, Node::width> children;
    std::size_t count = 0;
    add_parts(run, [&](const Branch& part) { children[count++] = part; });
    return add_parent({children.data(), count});
  }

  Branch add_cluster(std::span<Item> items, bool are_segments) {
    if (items.size() <= Node::width && are_segments) {
      const auto segment_in = [&](std::uint32_t lane) { return items[lane].number; };
      return last_node_in(enclose_cluster(add_leaf(items.size(), segment_in)));
    }
    std::vector<Branch> children;
    children.reserve(Node::width);
    split_cluster(items, child_count(items.size()), are_segments, children);
    return last_node_in(enclose_cluster(add_parent(children)));
  }

  /// Cuts `items` into `parts` clusters, always across the longer side.
  void split_cluster(std::span<Item> items, std::size_t parts, bool are_segments,
                     std::vector<Branch>& clusters) {
    if (parts == 1) {
      const bool finished = !are_segments && items.size() == 1;
      clusters.push_back(finished ? tops_[items[0].number] : add_cluster(items, are_segments));
      return;
    }
    Box box;
    for (const Item& item : items) {
      box.add(item.centre);
    }
    const auto axis = box.size().x > box.size().y ? &Point::x : &Point::y;
    const std::size_t cut = items.size() * (parts / 2) / parts;
    std::ranges::nth_element(items, items.begin() + static_cast<std::ptrdiff_t>(cut), {},
                             [&](const Item& item) { return item.centre.*axis; });
    split_cluster(items.first(cut), parts / 2, are_segments, clusters);
    split_cluster(items.subspan(cut), parts - parts / 2, are_segments, clusters);
  }

  NodeId last_node() const { return static_cast<NodeId>(tree_.nodes.size() - 1); }

  template <typename Lookup>
  Node& add_leaf(std::size_t count, Lookup segment_in) {
    Node& node = tree_.nodes.emplace_back(count, true);
    const NodeId node_id = last_node();
    for (std::uint32_t lane = 0; lane < Node::width; ++lane) {
      const SegmentId id = segment_in(lane < count ? lane : 0);
      set_lane(node, lane, branch_of(id));
      tree_.leaf_of_segment[id] = node_id;
    }
    return node;
  }

  Node& add_parent(std::span<const Branch> children) {
    Node& node = tree_.nodes.emplace_back(children.size(), false);
    for (std::uint32_t lane = 0; lane < Node::width; ++lane) {
      const std::uint32_t source = lane < node.count ? lane : 0;
      const Branch& child = children[source];
      set_lane(node, lane, child);
      tree_.nodes[child.id].parent = last_node();
      tree_.nodes[child.id].lane_in_parent = source;
    }
    return node;
  }

  Branch last_node_in(Strip strip) const {
    strip.half_length += resolution_;
    strip.half_width += resolution_;
    return {strip, last_node()};
  }

  StripTree& tree_;
  std::span<const Segment> segments_;
  double resolution_;
  std::vector<Branch> tops_;
};

}  // namespace

StripTree::StripTree(std::span<const Segment> segments, std::span<const Run> paths,
                     double resolution)
    : leaf_of_segment(segments.size()) {
  // Leaves hold seven segments on average, and the nodes above them add a seventh.
  nodes.reserve(segments.size() / 6 + std::min(paths.size(), segments.size() / 8) + 4);
  Builder(*this, segments, resolution).build(paths);
}

}  // namespace contourmatch::detail
