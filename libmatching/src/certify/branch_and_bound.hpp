#pragma once

#include <functional>
#include <vector>

#include "certify/bound.hpp"
#include "contourmatch/match.hpp"
#include "support/context.hpp"

namespace contourmatch::detail {

struct Problem {
  const Pair& pair;
  /// Between them they hold a best placement, at which `bound` is valid.
  std::vector<PoseBox> roots;
  Bound& bound;
  /// The lower bound that settles the search, given the best score so far; none if that score does
  /// so by itself. It must lie below the score.
  std::function<std::optional<double>(double score)> goal;
  /// Something at least as good as a new best fit, with its exact score.
  std::function<Fit(const Fit&)> improve;
  /// Taken off every bound: for rounding, and for whatever else the roots leave out.
  double allowance = 0;
};

struct Proof {
  Fit best;                ///< With its exact score.
  double lower_bound = 0;  ///< A length, like the score.
  Stop stop = Stop::finished;
};

/// Splits boxes, the lowest bound first, until every one reaches the goal or the context says stop.
Proof branch_and_bound(const Problem& problem, const Fit& incumbent, Context& context);

}  // namespace contourmatch::detail
