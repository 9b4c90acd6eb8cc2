// Where a placed pair of outlines lies farthest apart, and the metrics that every result reports.
#pragma once

#include "outline/directed.hpp"
#include "refine/pair.hpp"
#include "refine/quadratic.hpp"

namespace contourmatch::detail {

/// A local maximum of the distance from one outline to the other. All is in the fixed frame.
struct ResidualPeak {
  double distance = 0;
  Point on_moving;
  Point on_fixed;
  Gradient gradient{};  ///< Of the distance.
};

/// The peaks of both directions that lie farther than `floor`, the farthest first.
std::vector<ResidualPeak> residual_peaks(const Pair& pair, const Placement& placement,
                                         double floor);

/// The farthest point of the moving outline, then that of the fixed one.
std::array<ResidualPeak, 2> farthest_points(const Pair& pair, const Placement& placement);

struct Measures {
  double rms = 0;
  double cmmr = 0;
  ResidualPeak worst;

  double of(Metric metric) const {
    return metric == Metric::rms ? rms : metric == Metric::cmmr ? cmmr : worst.distance;
  }
};

/// The three metrics, exactly.
Measures measure(const Pair& pair, const Placement& placement);

/// The pair's own metric, exactly.
double value_at(const Pair& pair, const Placement& placement);

}  // namespace contourmatch::detail
