// Boxes of placements, and the bounds on them. docs/certificates.md derives the bounds. All values
// here are lengths: CMMR counts as the root of its mean.
#pragma once

#include <array>
#include <optional>

#include "refine/pair.hpp"

namespace contourmatch::detail {

/// The placements within `half_turn` of the centre's angle, whose shifts lie in the rectangle that
/// the two `half_sides` span about the centre's.
struct PoseBox {
  Placement centre;
  double half_turn = 0;
  std::array<Point, 2> half_sides{};
  double bound = 0;

  /// The farthest that a shift of the box lies from the centre's.
  double half_diagonal() const {
    return std::sqrt(squared_norm(half_sides[0]) + squared_norm(half_sides[1]));
  }
};

struct Estimate {
  /// If the box holds a best placement, that scores no less than this, but for rounding.
  double lower = 0;
  /// The exact value at the centre, where the bound has had to find it.
  std::optional<double> at_centre;
};

class Bound {
 public:
  virtual ~Bound() = default;

  /// `incumbent` is a value that some allowed placement reaches. The work may stop once the bound
  /// reaches `enough`, which lies below it. A box that is small against their difference either
  /// reaches `enough` or gives its value at the centre: that is why the search ends.
  virtual Estimate estimate(const PoseBox& box, double enough, double incumbent) = 0;

  /// The length at which a box's turn weighs as much as one of its sides.
  virtual double turn_arm() const = 0;
};

/// More than rounding can add to a distance or a mean of points of `pair`, within `reach` of the
/// origin.
double rounding_error(const Pair& pair, double reach);

/// More than the choice and the summing of pieces can add to a mean square of up to `score`
/// squared.
double integral_error(const Pair& pair, double score);

/// What comes off a final bound. Being many errors wide, it also lets the smallest boxes close.
inline double rounding_allowance(const Pair& pair, double reach) {
  return 20 * rounding_error(pair, reach);
}

/// The number of distinct vertices of both outlines.
double vertex_count(const Pair& pair);

/// From the pair's metric to a length, and back.
double length_of(const Pair& pair, double value);
double value_of(const Pair& pair, double length);

}  // namespace contourmatch::detail
