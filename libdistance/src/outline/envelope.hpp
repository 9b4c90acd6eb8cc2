// The distance from a point that runs along an edge to a few segments: the lower envelope of the
// distances to each. It falls into pieces on each of which one vertex, or one segment's line, is
// nearest. The pieces end where the edge crosses the segments' Voronoi diagram.
#pragma once

#include <span>
#include <vector>

#include "outline/outline_index.hpp"

namespace contourmatch::detail {

/// The points start + t * along, for t from 0 to 1.
struct Edge {
  Edge(Point from, Point to)
      : start(from), along(to - from), length(norm(along)), inverse_length(1 / length) {}

  Point at(double t) const { return start + t * along; }
  /// Whether its squared length underflows.
  bool is_point() const { return length < 1e-150; }

  Point start;
  Point along;
  double length;
  double inverse_length;
};

/// For t from `begin` to `end`, the squared distance is run(t)² + squared_height. To a line, run is
/// the signed distance and the height is 0. To a vertex, they lie along and across the edge.
struct Piece {
  double begin;
  double end;
  double offset;
  double slope;
  double squared_height;
  SegmentId segment;
  bool to_vertex;

  double run(double t) const { return offset + slope * t; }
  double squared_distance(double t) const { return run(t) * run(t) + squared_height; }
  double distance(double t) const { return std::sqrt(squared_distance(t)); }
  double mean_square(double from, double to) const {
    const double first = run(from);
    const double last = run(to);
    return (first * first + first * last + last * last) * (1.0 / 3) + squared_height;
  }
  /// Where the distance is least.
  double lowest() const { return slope != 0 ? std::clamp(-offset / slope, begin, end) : begin; }
};

/// The part of an edge from t = `begin` to t = `end`.
struct Interval {
  double begin;
  double end;
};

/// Holds one envelope at a time, and keeps its memory for the next.
class Envelope {
 public:
  explicit Envelope(const OutlineIndex& index) : index_(index) {}

  /// In order, without gaps. Some may have no length.
  std::span<const Piece> pieces() const { return pieces_; }

  /// For any segments, in O(k²).
  void merge(const Edge& edge, Interval part, std::span<const SegmentId> segments);

  /// In O(k), for a stretch of one path that the edge passes in order. False for any other.
  bool walk(const Edge& edge, Interval part, Run run);

 private:
  void lower_by(const Edge& edge, Interval part, SegmentId id);
  void add_lower(const Piece& old, const Piece& added, Interval common);

  const OutlineIndex& index_;
  std::vector<Piece> pieces_;
  std::vector<Piece> merged_;
};

}  // namespace contourmatch::detail
