// As `fit_instances` prints them; docs/benchmarks.md says on what they were fitted.
#include "score.hpp"

namespace contourmatch::detail {

std::span<const ScoreWeight> score_weights() {
  using enum NullHypothesis;
  using enum Term;
  static constexpr auto weights = std::to_array<ScoreWeight>({
      {clutter, one, -15.97},
      {clutter, gradient_correlation, 6.589},
      {clutter, known_light_ratio, 2.223},
      {clutter, log_edgels, 3.455},
      {clutter, missing, -18.93},
      {clutter, log_residual, -3.073},
      {clutter, claimed_area, -13.5},
      {clutter, outside, -34.85},
      {clutter, moved_print, -11.64},
      {clutter, pixel_ratio, 0.349},
      {clutter, contrast_spread, -11.24},
      {clutter, log_places, -0.4607},
      {look_alike, one, -13.19},
      {look_alike, log_residual, -4.019},
      {look_alike, pixel_ratio, 5.971},
      {look_alike, contrast_spread, 73.71},
      {look_alike, misprint, -9.823},
      {look_alike, moved, -8.742},
      {other_part, one, 2.89},
      {other_part, missing, -49.31},
      {other_part, agreement, 16.58},
      {other_part, close_agreement, 17.01},
      {not_drawing, one, -11.55},
      {not_drawing, coverage, 5.631},
      {not_drawing, close_agreement, 6.315},
      {not_drawing, fine_agreement, 21.02},
      {not_drawing, chance, -18.73},
      {not_drawing, missing, -14.53},
      {not_outline, one, -20.61},
      {not_outline, coverage, 21.05},
      {not_outline, agreement, 23.23},
      {not_outline, exposed, -16.15},
  });
  return weights;
}

}  // namespace contourmatch::detail
