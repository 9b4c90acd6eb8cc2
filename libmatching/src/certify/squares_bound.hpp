#pragma once

#include <map>

#include "certify/bound.hpp"
#include "certify/lattice.hpp"
#include "certify/radial_bound.hpp"

namespace contourmatch::detail {

/// For `rms` and `cmmr`. Freeze the nearest-point pairs of a best placement. The frozen cost lies
/// above the real one everywhere, touches it there, and so is stationary there: it can rise only
/// with the square of the way to the centre of the box. The bound holds for each placement in the
/// box at which the cost has a local minimum over the box's free unknowns.
class SquaresBound final : public Bound {
 public:
  /// `radial`, where there is one, settles many boxes sooner.
  explicit SquaresBound(const Pair& pair, std::optional<RadialBound> radial = {});

  Estimate estimate(const PoseBox& box, double enough, double incumbent) override;
  double turn_arm() const override;

 private:
  /// The weights that one outline has in the mean square.
  struct Side : Moments {
    Side(const Contour& outline, const Pair& pair);

    double weight;  ///< The two sum to 1.
  };

  /// Both outlines on lattices of one spacing.
  struct Level {
    Level(const Pair& pair, double spacing, double margin);

    Masses moving_masses;
    Masses fixed_masses;
    DistanceTable to_moving;
    DistanceTable to_fixed;
  };

  /// `off_centre` bounds the distance from the shift to the mean of the fixed outline.
  double paired_spread(double off_centre, double incumbent) const;
  /// The most by which the mean square at the centre can exceed that at a minimum in the box.
  double allowance(const PoseBox& box, double incumbent) const;
  /// A lower bound on the mean square, which may stop at `enough`.
  double on_lattice(int level, const Placement& placement, double enough, double incumbent);

  Pair pair_;
  std::optional<RadialBound> radial_;
  Side moving_;
  Side fixed_;
  double size_;
  double moment_error_;  ///< More than rounding moves a mean.
  std::map<int, Level> levels_;
};

}  // namespace contourmatch::detail
