#pragma once

#include <vector>

#include "certify/certify.hpp"
#include "contourmatch/match.hpp"
#include "refine/correspondence.hpp"
#include "refine/residual_peaks.hpp"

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
  const Pair& regular;  ///< The same, regularised unless the metric is about the very vertices.
  const Freedom& freedom;
  const MatchOptions& options;
  std::optional<Placement> guess;

  std::optional<double> guessed_angle() const {
    return guess ? std::optional(guess->angle) : std::nullopt;
  }
  Goal goal() const { return {options.gap.value_or(Goal().gap), options.tolerance}; }
};

/// Matches two whole outlines: the fast search, then the proof if one is asked for.
Solution match_whole(const Request& request);

/// The placement that sees the most of `moving`, measured over the stretches that it sees.
Solution match_partial(const Request& request, const Model& moving);

/// The request's freedom, with a finite range of scales. Throws unless both shapes have edges, or
/// neither has.
Freedom partial_freedom(const Request& request);

/// The distance within which two lone points may be partners.
double partner_cutoff(const Pair& pair);
/// Of a pair that is in place: the points that are each other's nearest, within the noise.
std::vector<Correspondence> partners_within_noise(const Pair& pair, double cutoff);

/// The same as `match_partial`, for two sets of lone points.
Solution match_partial_points(const Request& request, const Freedom& freedom);

/// Minimises the metric over what was `seen` of each shape, in its frame, and measures that.
Solution measured_over(Solution solution, std::array<Shape, 2> seen, const Pair& whole,
                       const Freedom& freedom);

/// A result with only its distances and its verdict.
Match measured(const Request& request, const Measures& measures);

/// The solution in the shapes' own coordinates.
Match report(const Request& request, const Solution& solution, Point pick);

/// The pseudo-optimal solutions of Alt, Behrends and Blömer (1993, section 4): a reference point of
/// each shape is laid on the other's, which costs at most a constant factor.
Solution match_pseudo(const Request& request);

}  // namespace contourmatch::detail
