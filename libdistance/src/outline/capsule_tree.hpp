// A tree of segments whose nodes are bounded by capsules: a chord, and a radius about it. The
// radius of a smooth stretch falls with the square of its length, so a query opens a few nodes a
// level however far away it is, where axis-aligned boxes would open ever more.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "outline/segment.hpp"

namespace contourmatch::detail {

struct Capsule {
  Point start;
  Point along;
  double radius = 0;
};

using NodeId = std::uint32_t;

/// Up to eight children, laid out to be tested at once. Spare lanes repeat the first child.
struct alignas(64) Node {
  static constexpr std::uint32_t width = 8;
  using Lanes = std::array<double, width>;

  Lanes x;
  Lanes y;
  Lanes along_x;
  Lanes along_y;
  Lanes inverse_squared_length;
  Lanes radius;
  std::array<std::uint32_t, width> child;  ///< Segments in a leaf, else nodes.
  NodeId parent;
  std::uint32_t lane_in_parent;
  std::uint32_t count;
  Run run;  ///< The segments below, if they are one stretch of one path; else empty.
  bool leaf;

  Capsule capsule(std::uint32_t lane) const {
    return {{x[lane], y[lane]}, {along_x[lane], along_y[lane]}, radius[lane]};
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

struct CapsuleTree {
  /// `paths` are the rings, chains and lone points. Capsules are widened by `resolution`.
  CapsuleTree(std::span<const Segment> segments, std::span<const Run> paths, double resolution);

  std::vector<Node> nodes;  ///< The root is the last.
  std::vector<NodeId> leaf_of_segment;
};

// The vectorised kernels. They fuse no operations, so every instruction set gives the same bits.
// Searches climb from the leaf of `hint`.

SegmentId nearest_segment(const CapsuleTree& tree, Point point, SegmentId hint);

/// Fills `found` with every segment that enters the zone, and perhaps some that only enter its disc
/// and each half-plane apart. Returns their count, or found.size() + 1 as soon as there are more.
std::size_t gather_segments(const CapsuleTree& tree, const Zone& zone, SegmentId hint,
                            std::span<SegmentId> found);

/// The least capsule about the chord from `start` to `end` that holds the node's children.
Capsule enclose(const Node& node, Point start, Point end);

}  // namespace contourmatch::detail
