// The signed deviation at each sample of both outlines, as inspect.hpp defines it.
#pragma once

#include "contourmatch/model.hpp"
#include "inspect/sampled_outline.hpp"

namespace contourmatch::detail {

/// Whether two unit normals are within 60 degrees.
inline bool face_alike(Point a, Point b) {
  return dot(a, b) > 0.5;
}

struct SampleDeviation {
  double value = 0;
  SegmentId counterpart = 0;  ///< The sample of the other outline that it was measured to.
  bool is_judged = false;
  bool faces_alike = false;  ///< Or else no such edge is near, and the counterpart is the nearest.
  bool is_out = false;       ///< Of the tolerance.
};

/// An outline, and a deviation for each of its samples.
struct Measured {
  const SampledOutline& outline;
  std::vector<SampleDeviation> deviations;
};

struct Comparison {
  Measured reference;
  Measured part;
};

/// Both lie in one frame. Only the samples that are `judged` are measured. The part's corners may
/// be rounded to the radius `rounding`, as blur rounds them.
Comparison compare(const SampledOutline& reference, const SampledOutline& part,
                   const std::array<std::vector<bool>, 2>& judged, Range tolerance,
                   double rounding);

}  // namespace contourmatch::detail
