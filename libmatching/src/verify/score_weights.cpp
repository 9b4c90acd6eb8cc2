// As `fit_instances` prints them; docs/benchmarks.md says on what they were fitted.
#include "score.hpp"

namespace contourmatch::detail {

std::span<const ScoreWeight> score_weights() {
  using enum NullHypothesis;
  using enum Term;
  static constexpr auto weights = std::to_array<ScoreWeight>({
      {clutter, one, -16.49},
      {clutter, gradient_correlation, 6.27},
      {clutter, known_light_ratio, 2.08},
      {clutter, log_edgels, 3.308},
      {clutter, missing, -19.41},
      {clutter, log_residual, -3.137},
      {clutter, claimed_area, -13.65},
      {clutter, outside, -34.35},
      {clutter, moved_print, -11.45},
      {clutter, pixel_ratio, 0.3118},
      {clutter, contrast_spread, -13.26},
      {clutter, log_places, -0.3193},
      {look_alike, one, -13.95},
      {look_alike, log_residual, -4.305},
      {look_alike, pixel_ratio, 5.812},
      {look_alike, contrast_spread, 76.41},
      {look_alike, misprint, -9.609},
      {look_alike, moved, -8.574},
      {other_part, one, 2.341},
      {other_part, missing, -52.41},
      {other_part, agreement, 18.35},
      {other_part, close_agreement, 19.26},
      {not_drawing, one, -12.71},
      {not_drawing, coverage, 0.6811},
      {not_drawing, close_agreement, 13.49},
      {not_drawing, fine_agreement, 26.85},
      {not_drawing, chance, -15.28},
      {not_drawing, missing, -22.15},
      {not_outline, one, -20.54},
      {not_outline, coverage, 20.76},
      {not_outline, agreement, 23.26},
      {not_outline, exposed, -15.92},
  });
  return weights;
}

}  // namespace contourmatch::detail
