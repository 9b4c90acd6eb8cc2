#pragma once

#include <optional>

#include "contour/contour.hpp"

namespace contourmatch::detail {

/// A turn about an outline's origin that changes every metric by at most `error`, however often it
/// is repeated. A proof then need only cover that much of the circle.
struct Period {
  double angle;
  double error;  ///< A length, valid for scores up to the one given.
};

/// The period of an outline that is regular polygons about its origin, as circles are drawn.
std::optional<Period> period_of(const Contour& outline, double score);

}  // namespace contourmatch::detail
