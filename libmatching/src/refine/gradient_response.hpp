// A quick measure of fit, for searches along one direction or one turn (Steger, 2002).
#pragma once

#include "contour/contour.hpp"
#include "model/edgel.hpp"
#include "model/raster.hpp"
#include "pose/placement.hpp"

namespace contourmatch::detail {

/// An edgel's response to a gradient at this cosine from its normal: nothing beyond 60 degrees.
inline double response_to(double cosine, bool is_polar) {
  return std::max(2 * (is_polar ? cosine : std::abs(cosine)) - 1, 0.0);
}

/// The mean response of the edgels to the gradients under them, from 0 to 1. A gradient that is
/// weaker than `gain` times the edgel's own counts for less, and for nothing below half of that.
inline double gradient_response(const Raster& raster, std::span<const ModelEdgel> edgels,
                                const Placement& placement, double gain, bool is_polar) {
  const Pose pose = placement.pose();
  double sum = 0;
  for (const ModelEdgel& edgel : edgels) {
    if (const Point place = raster.to_pixels(pose * edgel.point); is_within(raster, place)) {
      const Point gradient = gradient_at(raster, place);
      const double size = std::max(std::sqrt(squared_norm(gradient)), gain * edgel.contrast);
      sum += response_to(dot(gradient, linear(pose, edgel.normal)) / (size * placement.scale),
                         is_polar);
    }
  }
  return sum / static_cast<double>(edgels.size());
}

}  // namespace contourmatch::detail
