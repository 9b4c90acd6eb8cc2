// The motion that lays one shape on another, found with no initial guess, and proven on request.
#pragma once

#include <optional>
#include <vector>

#include "contourmatch/distance.hpp"
#include "contourmatch/model.hpp"

namespace contourmatch {

enum class Search {
  fast,       ///< Many starts, each refined. Proves nothing.
  certified,  ///< Branch and bound, until no allowed pose can be better by more than `gap`.
  pseudo,     ///< Alt's reference points: `hausdorff` within a constant factor of the optimum.
};

struct MatchOptions {
  Metric metric = Metric::rms;  ///< `rms`, `cmmr` or `hausdorff`.
  bool hull = false;            ///< Match the convex hulls, filled.
  bool partial = false;         ///< Some of the moving outline is hidden, broken off or merged.
  bool mirror = false;          ///< Also allow poses that negate x first.
  Motion motion = Motion::rigid;
  std::optional<Point> direction;    ///< Of Motion::line.
  std::optional<Range> angle_range;  ///< In degrees. It may reach past 180, as in {170, 190}.
  Search search = Search::fast;
  std::optional<double> gap;  ///< Of Search::certified, as a share of the value: 0.01.
  /// Of Search::certified, in seconds. By default there is none, but 4 where the angle is free.
  std::optional<double> time_limit;
  Kernel kernel = Kernel::tuned;  ///< For the distances between the hulls.
  std::optional<Guess> guess;     ///< One more start, and the choice among ties.
  std::optional<Point> pick;      ///< The point of the moving shape that `position` follows.
  /// The largest `hausdorff` that passes. A certified `hausdorff` search stops once it is decided.
  std::optional<double> tolerance;
  Monitor monitor;
  int threads = 0;  ///< The most threads to use; 0 for all. No result depends on it.
};

/// Why the search stopped. The pose is the best one found in every case.
enum class Stop {
  finished,
  decided,  ///< A pose fits within `tolerance`, or none can.
  time_limit,
  cancelled,
};

enum class Verdict {
  pass,        ///< The pose fits within `tolerance`.
  fail,        ///< It does not.
  impossible,  ///< It does not, and it is proven that no allowed pose does.
  undecided,   ///< It does not, and the search for a proof ended before it had one.
};

/// `rms`, `cmmr`, `hausdorff` and `value` are measured at the returned pose on the full shapes; on
/// the hulls with `hull`; and over the part that was seen with `partial`.
struct Match : Instance {
  Metric metric = Metric::rms;
  double value = 0;  ///< Of `metric`.
  double cmmr = 0;
  double hausdorff = 0;
  /// The worst spot: a point of the moved shape and one of the fixed shape, `hausdorff` apart.
  std::array<Point, 2> witness{};
  std::optional<double> lower_bound;  ///< Proven: no allowed pose scores below it.
  /// `value` is within `gap` of `lower_bound`, or within 1e-4 of the fixed shape's radius.
  bool certified = false;
  Stop stop = Stop::finished;
  std::optional<Verdict> verdict;  ///< Given when `tolerance` is.
  /// The other poses that fit as well, at every point, as far as the outlines' noise can tell.
  std::vector<Pose> ties;
  bool angle_free = false;  ///< Every turn about the centre ties, as for a circle.
  /// The shapes do not fix an affine or perspective motion, and this is the simplest one that fits.
  bool motion_free = false;
};

Match match(const Shape& moving, const Shape& fixed, const MatchOptions& options = {});
Match match(const Model& moving, const Shape& fixed, const MatchOptions& options = {});
Match match(const Model& moving, const Model& fixed, const MatchOptions& options = {});
/// On the picture's silhouette. With `partial`, a part that this does not show is sought by its
/// edges, as `find` does, and measured on those that were seen.
Match match(const Model& moving, const Picture& fixed, const MatchOptions& options = {});

}  // namespace contourmatch
