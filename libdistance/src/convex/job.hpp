// The one task that every convex kernel performs, and the four forms in which it can answer.
#pragma once

#include <cstddef>

#include "convex/kernel.hpp"
#include "convex/methods.hpp"
#include "convex/polygon_data.hpp"
#include "convex/segment.hpp"

namespace contourmatch::detail::convex {

enum class Answer {
  offsets,    ///< Each vertex's offset from its projection, after the vertex is moved by `pose`.
  sum,        ///< The sum of the squared distances: one direction of CMMR.
  farthest,   ///< The largest squared distance: one direction of Hausdorff.
  equations,  ///< The normal equations of the offsets, after each vertex is moved by `pose`.
};

constexpr bool is_moved(Answer answer) {
  return answer == Answer::offsets || answer == Answer::equations;
}

/// To project the vertices from `first` up to `last` of one polygon on another.
struct Job {
  const Tables& from;
  const Tables& onto;
  std::size_t first;
  std::size_t last;
  Answer answer;
  const Pose* pose = nullptr;
  /// For Answer::offsets. The arrays need `widest_vector` spare entries, which stay 0.
  double* offset_x = nullptr;
  double* offset_y = nullptr;
  /// For Answer::equations, which must be zero at first.
  const Levers* levers = nullptr;
  NormalEquations* equations = nullptr;
};

struct Outcome {
  double squared = 0;      ///< The sum or the largest.
  std::size_t vertex = 0;  ///< For Answer::farthest, a vertex that lies so far.
  std::size_t steps = 0;   ///< Edges that a linear walk looked at, for tests of its growth.
};

inline void add_to_equations(const Job& job, Point point, Point offset) {
  const double squared = squared_norm(offset);
  const Point lever = point - job.levers->pivot - (job.levers->to_projections ? offset : Point{});
  const std::array motion{cross(lever, offset), offset.x, offset.y, dot(lever, offset)};
  const double per_square = 1 / std::max(squared, least_squared_length);
  job.equations->squares += squared;
  for (std::size_t i = 0; i < motion.size(); ++i) {
    job.equations->motions[i] += motion[i];
    for (std::size_t k = 0; k <= i; ++k) {
      job.equations->products[i][k] += per_square * motion[i] * motion[k];
    }
  }
}

/// Performs a job one vertex at a time. offset_of(i, point) gives the offset of vertex i at
/// `point`.
template <typename OffsetOf>
Outcome perform_each(const Job& job, OffsetOf offset_of) {
  Outcome outcome{.vertex = job.first};
  for (std::size_t i = job.first; i < job.last; ++i) {
    const Point point =
        is_moved(job.answer) ? *job.pose * job.from.vertices[i] : job.from.vertices[i];
    const Point offset = offset_of(i, point);
    if (job.answer == Answer::offsets) {
      job.offset_x[i] = offset.x;
      job.offset_y[i] = offset.y;
    } else if (job.answer == Answer::equations) {
      if (offset != Point{}) {
        add_to_equations(job, point, offset);
      }
    } else if (job.answer == Answer::sum) {
      outcome.squared += squared_norm(offset);
    } else if (squared_norm(offset) > outcome.squared) {
      outcome = {squared_norm(offset), i};
    }
  }
  return outcome;
}

}  // namespace contourmatch::detail::convex
