// The fast path for outlines that lie on each other, as they do after a match. The bisectors of a
// path's bends cut a band along it into one cell for each segment, and in a band that is narrow
// enough, each cell's own segment is the nearest. So a stretch of edges is measured by one walk
// through the cells, and one search of the tree then shows where the band was too wide.
#pragma once

#include <array>
#include <span>

#include "outline/outline_index.hpp"

namespace contourmatch::detail {

class Band {
 public:
  /// Squared distances from one edge to the segments of the cells that it crosses. They are never
  /// under the true ones, and equal them if `exact`.
  struct Summary {
    double at_start;
    double greatest;
    double integral;  ///< By arc length.
    bool exact;
  };

  Band(const OutlineIndex& from, const Pose& pose, const OutlineIndex& to)
      : from_(from), pose_(pose), to_(to) {}

  /// Summarises the first of `edges`, as far as they follow the path of `nearest`, the segment
  /// that is nearest to their start. That may be none of them. None is `exact` yet.
  std::span<const Summary> follow(Run edges, SegmentId nearest);

  /// Marks those of the last summaries that are exact.
  void certify();

  /// A segment near the end of the last summary.
  SegmentId hint() const { return cell_.id; }

 private:
  /// A longer stretch would spread the one search over more edges, but bends end most sooner.
  static constexpr std::size_t most_edges = 64;
  static constexpr std::size_t most_cells = 192;

  /// A segment, turned to run with the edges.
  struct Cell {
    SegmentId id;
    Point start;
    Point end;
    Point tangent;
    double length;
  };

  Cell cell_of(SegmentId id) const;
  bool may_join(SegmentId id, SegmentId neighbour, Point tangent) const;
  void enter(SegmentId id);
  void look_ahead(double last_bend);
  bool advance();
  bool summarise(Point start, Point end, double length, Summary& summary);
  Zone surroundings(double width) const;
  void spoil_near(SegmentId id, double allowed_width);

  const OutlineIndex& from_;
  Pose pose_;
  const OutlineIndex& to_;

  bool forward_ = true;
  Point axis_;  ///< All cells run within 45° of this.
  SegmentId first_id_ = 0;
  Cell cell_{};
  Cell next_{};
  double bend_ = 0;  ///< The sine of the turn from `cell_` to `next_`.
  std::size_t cell_count_ = 0;
  /// How far from its segment each cell keeps its order.
  std::array<double, most_cells> widths_{};

  std::size_t edge_count_ = 0;
  std::array<Point, most_edges + 1> vertices_;
  std::array<Summary, most_edges> summaries_{};
  std::array<SegmentId, 2 * most_cells> near_{};
};

}  // namespace contourmatch::detail
