#pragma once

#include "outline/outline_index.hpp"

namespace contourmatch::detail {

/// A shape's rings, with their solid on the left, cut into short segments. A sample is the start of
/// a segment, so that every vertex is one, and a nearest segment names a sample too.
class SampledOutline {
 public:
  /// No segment is longer than `step`. Normals are those of the chord from `half_chord` before a
  /// sample to as far after it. The shape must have a ring of some length.
  SampledOutline(const Shape& shape, double step, double half_chord);

  /// The same with each sample where `move`, given its number, puts it.
  template <typename Move>
  SampledOutline moved(Move move) const {
    Polygon polygon;
    for (const Run ring : rings_) {
      Path& path = polygon.rings.emplace_back();
      for (SegmentId id = ring.first; id < ring.end; ++id) {
        path.push_back(move(id));
      }
    }
    return {std::move(polygon), half_chord_};
  }

  const OutlineIndex& index() const { return index_; }
  SegmentId size() const { return index_.ring_segment_count(); }
  std::span<const Run> rings() const { return rings_; }
  const Run& ring_of(SegmentId id) const {
    return *std::ranges::upper_bound(rings_, id, {}, &Run::end);
  }

  Point point(SegmentId id) const { return index_.segments()[id].start; }
  SegmentId next(SegmentId id) const { return index_.segments()[id].next; }
  SegmentId previous(SegmentId id) const { return index_.segments()[id].previous; }
  /// Of unit length, and out of the solid.
  Point normal(SegmentId id) const { return normals_[id]; }
  /// The arc length to the next sample.
  double length(SegmentId id) const { return arcs_[id + 1] - arcs_[id]; }
  double length(Run run) const { return arcs_[run.end] - arcs_[run.first]; }
  SegmentId sample_at(const Nearest& nearest) const {
    return nearest.share > 0.5 ? next(nearest.segment) : nearest.segment;
  }
  /// The point that lies `arc` on along the ring, or back if it is negative.
  Point along(SegmentId id, double arc) const { return point_at(walked({id, arc})); }
  Path path_of(Run ring) const;

 private:
  /// A point of a ring, by its arc length from a sample.
  struct Place {
    SegmentId sample = 0;
    double arc = 0;
  };

  SampledOutline(Polygon rings, double half_chord);
  /// The same point, from the last sample before it.
  Place walked(Place place) const;
  Point point_at(Place place) const;

  OutlineIndex index_;
  double half_chord_;
  std::vector<Run> rings_;
  std::vector<double> arcs_;  ///< Up to each sample, through all rings, and then to the end.
  std::vector<Point> normals_;
};

}  // namespace contourmatch::detail
