// As `fit_instances` prints them; docs/benchmarks.md says on what they were fitted.
#include "score.hpp"

namespace contourmatch::detail {

std::span<const ScoreWeight> score_weights() {
  using enum NullHypothesis;
  using enum Term;
  static constexpr auto weights = std::to_array<ScoreWeight>({
      {clutter, one, -20.48},
      {clutter, gradient_correlation, 4.558},
      {clutter, known_light_ratio, 1.948},
      {clutter, log_edgels, 3.43},
      {clutter, missing, -18.53},
      {clutter, log_residual, -2.739},
      {clutter, claimed_area, -14.07},
      {clutter, outside, -30.3},
      {clutter, moved_print, -13.92},
      {clutter, pixel_ratio, 1.588},
      {clutter, contrast_spread, -9.297},
      {look_alike, one, -10.24},
      {look_alike, log_residual, -3.12},
      {look_alike, pixel_ratio, 4.383},
      {look_alike, contrast_spread, 78.77},
      {look_alike, misprint, -8.15},
      {look_alike, moved, -7.356},
      {other_part, one, -0.489},
      {other_part, missing, -29.73},
      {other_part, agreement, 19.72},
      {not_drawing, one, -9.799},
      {not_drawing, coverage, 9.327},
      {not_drawing, close_agreement, 14.4},
      {not_drawing, fine_agreement, 9.867},
      {not_drawing, chance, -13.06},
      {not_drawing, missing, -28.39},
      {not_drawing, claimed_edges, -10.95},
      {not_outline, one, -19.09},
      {not_outline, coverage, 19.61},
      {not_outline, agreement, 21.02},
      {not_outline, exposed, -14.74},
  });
  return weights;
}

}  // namespace contourmatch::detail
