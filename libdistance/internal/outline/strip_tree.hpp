// A tree of segments whose nodes are bounded by strips: rectangles along their chords. The width of
// a smooth stretch falls with the square of its length, so a query opens a few nodes a level
// however far away it is, where axis-aligned boxes would open ever more.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "outline/segment.hpp"

namespace contourmatch::detail {

/// A rectangle at any angle. A segment is one of no width.
struct Strip {
  Point centre;
  Point axis;  ///< A unit vector.
  double half_length = 0;
  double half_width = 0;

  /// How far it reaches from its centre along a unit vector.
  double extent(Point direction) const {
    return half_length * std::abs(dot(axis, direction)) +
           half_width * std::abs(cross(axis, direction));
  }
  bool contains(Point point) const {
    return std::abs(dot(axis, point - centre)) <= half_length &&
           std::abs(cross(axis, point - centre)) <= half_width;
  }
};

using NodeId = std::uint32_t;

/// Up to eight children, laid out to be tested at once. Spare lanes repeat the first child.
struct alignas(64) Node {
  static constexpr std::uint32_t width = 8;
  using Lanes = std::array<double, width>;

  /// Leaves the lanes unset: clearing them would take an eighth of the time of building an index.
  Node(std::size_t child_count, bool is_leaf)
      : count(static_cast<std::uint32_t>(child_count)), leaf(is_leaf) {}

  Lanes x;
  Lanes y;
  Lanes axis_x;
  Lanes axis_y;
  Lanes half_length;
  Lanes half_width;
  std::array<std::uint32_t, width> child;  ///< Segments in a leaf, else nodes.
  NodeId parent = 0;
  std::uint32_t lane_in_parent = 0;
  std::uint32_t count;
  Run run;  ///< The segments below, if they are one stretch of one path; else empty.
  bool leaf;

  Strip strip(std::uint32_t lane) const {
    return {{x[lane], y[lane]}, {axis_x[lane], axis_y[lane]}, half_length[lane], half_width[lane]};
  }
};

/// The points p with dot(normal, p - centre) < offset, for a unit normal and a zone's centre.
struct Wall {
  Point normal;
  double offset;
};

/// An open disc, or its part within two walls.
struct Zone {
  Point centre;
  double radius;
  std::optional<std::array<Wall, 2>> walls;
};

struct StripTree {
  /// `paths` are the rings, chains and lone points. Strips are widened by `resolution`.
  StripTree(std::span<const Segment> segments, std::span<const Run> paths, double resolution);

  std::vector<Node> nodes;  ///< The root is the last.
  std::vector<NodeId> leaf_of_segment;
};

// The vectorised kernels. They fuse no operations, so every instruction set gives the same bits.
// Searches climb from the leaf of `hint`.

SegmentId nearest_segment(const StripTree& tree, Point point, SegmentId hint);

/// Fills `found` with every segment that enters the zone, and perhaps some that only enter its disc
/// and each half-plane apart. Returns their count, or stops at some count above found.size().
std::size_t gather_segments(const StripTree& tree, const Zone& zone, SegmentId hint,
                            std::span<SegmentId> found);

/// The least strip along a unit vector that holds the node's children.
Strip enclose(const Node& node, Point axis);

}  // namespace contourmatch::detail
