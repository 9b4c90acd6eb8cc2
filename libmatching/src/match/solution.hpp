#pragma once

#include <vector>

#include "contourmatch/match.hpp"
#include "refine/extremes.hpp"

namespace contourmatch::detail {

/// A match in the outlines' own frames, as each kind of search gives it.
struct Solution {
  Placement placement;
  Measures measures;
  /// The samples of the moving outline that were seen, for the covariance; all of them if empty.
  std::vector<Sample> seen;
  double coverage = 1;
  std::vector<Placement> ties;
  std::optional<Point> free_pivot;  ///< Every turn about it fits alike.
  std::optional<double> lower_bound;
  Stop stop = Stop::finished;
};

/// A match to solve. The guess is in the outlines' frames.
struct Request {
  const Pair& pair;
  const Freedom& freedom;
  const MatchOptions& options;
  std::optional<Placement> guess;

  double preferred_angle() const { return guess ? guess->angle : 0; }
};

}  // namespace contourmatch::detail
