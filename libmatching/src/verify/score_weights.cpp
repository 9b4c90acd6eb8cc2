// As `fit_instances` prints them; docs/benchmarks.md says on what they were fitted.
#include "score.hpp"

namespace contourmatch::detail {

std::span<const ScoreWeight> score_weights() {
  using enum NullHypothesis;
  using enum Term;
  static constexpr auto weights = std::to_array<ScoreWeight>({
      {clutter, one, -17.13},
      {clutter, gradient_correlation, 1.966},
      {clutter, known_light_ratio, 2.053},
      {clutter, log_edgels, 2.805},
      {clutter, missing, -12.75},
      {clutter, log_residual, -2.154},
      {clutter, moved, -1.491},
      {clutter, claimed_area, -8.383},
      {look_alike, one, -0.9999},
      {look_alike, misprint, -6.616},
      {look_alike, moved, -7.86},
      {look_alike, contrast_spread, 62.85},
      {look_alike, pixel_ratio, 3.026},
      {other_part, one, 3.185},
      {other_part, missing, -38.21},
      {other_part, agreement, 16.85},
      {other_part, outside, -6.281},
      {not_drawing, one, -8.761},
      {not_drawing, coverage, 13.34},
      {not_drawing, exactness, 16.41},
      {not_drawing, fine_agreement, 1.27},
      {not_drawing, chance, -12.89},
      {not_drawing, missing, -26.39},
      {not_drawing, claimed_edges, -7.421},
      {not_outline, one, -18.25},
      {not_outline, coverage, 18.66},
      {not_outline, agreement, 19.97},
      {not_outline, exposed, -13.92},
  });
  return weights;
}

}  // namespace contourmatch::detail
