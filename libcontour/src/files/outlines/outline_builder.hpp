#pragma once

#include <cstddef>
#include <vector>

#include "contourmatch/files.hpp"

namespace contourmatch::detail {

/// Throws InputError if a file with this many vertices is over the limit.
void check_vertex_count(std::size_t count);

/// Gathers the shape that a reader finds. It checks and counts each vertex, skips empty members,
/// and drops the vertex that a ring repeats to close itself, unless it `keeps_repeats`.
class OutlineBuilder {
 public:
  explicit OutlineBuilder(const OutlineOptions& options, bool keeps_repeats = false)
      : options_(options), keeps_repeats_(keeps_repeats) {}

  /// Every vertex passes through here. `line` is for the error.
  Point vertex(double x, double y, std::size_t line);

  /// Continues `path` from its last point, about `centre` through `sweep` radians, up to but not
  /// including the arc's end.
  void extend_by_arc(Path& path, Point centre, double sweep, std::size_t line);

  void add_polygon(std::vector<Path> rings);
  void add_ring(Path ring);
  void add_chain(Path chain);
  void add_points(const Path& points);
  /// Bare lists of points, which are what `points_as` says. As rings they fill even-odd, so that
  /// one inside another is a hole.
  void add_lists(std::vector<Path> lists);
  PointsAs points_as() const { return options_.points_as; }

  /// Each warning is given once.
  void warn(const Warning& warning);

  Contents contents() &&;
  /// The same, but it throws InputError if there is no vertex.
  Contents finish() &&;

 private:
  OutlineOptions options_;
  bool keeps_repeats_;
  Shape shape_;
  Warnings warnings_;
  std::size_t vertex_count_ = 0;
};

}  // namespace contourmatch::detail
