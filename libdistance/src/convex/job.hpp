// The one task that every convex kernel performs, and the three forms in which it can answer.
#pragma once

#include <cstddef>

#include "convex/methods.hpp"
#include "convex/polygon_data.hpp"

namespace contourmatch::detail::convex {

enum class Answer {
  offsets,   ///< Each vertex's offset from its projection, after the vertex is moved by `pose`.
  sum,       ///< The sum of the squared distances: one direction of CMMR.
  farthest,  ///< The largest squared distance: one direction of Hausdorff.
};

/// To project the vertices from `first` up to `last` of one polygon on another.
struct Job {
  const Tables& from;
  const Tables& onto;
  std::size_t first;
  std::size_t last;
  Answer answer;
  /// For Answer::offsets alone. The arrays need `widest_vector` spare entries, which stay 0.
  const Pose* pose = nullptr;
  double* offset_x = nullptr;
  double* offset_y = nullptr;
};

struct Outcome {
  double squared = 0;      ///< The sum or the largest.
  std::size_t vertex = 0;  ///< For Answer::farthest, a vertex that lies so far.
  std::size_t steps = 0;   ///< Edges that a linear walk looked at, for tests of its growth.
};

/// Performs a job one vertex at a time. offset_of(i, point) gives the offset of vertex i at
/// `point`.
template <typename OffsetOf>
Outcome perform_each(const Job& job, OffsetOf offset_of) {
  Outcome outcome{.vertex = job.first};
  for (std::size_t i = job.first; i < job.last; ++i) {
    const Point vertex = job.from.vertices[i];
    const Point offset = offset_of(i, job.answer == Answer::offsets ? *job.pose * vertex : vertex);
    if (job.answer == Answer::offsets) {
      job.offset_x[i] = offset.x;
      job.offset_y[i] = offset.y;
    } else if (job.answer == Answer::sum) {
      outcome.squared += squared_norm(offset);
    } else if (squared_norm(offset) > outcome.squared) {
      outcome = {squared_norm(offset), i};
    }
  }
  return outcome;
}

}  // namespace contourmatch::detail::convex
