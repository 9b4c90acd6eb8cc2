// The score of an instance: the log odds that it is a copy of its model, from means of the evidence
// of its samples. `fit_instances` fits the weights.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace contourmatch::detail {

/// Shares of edges are of the model's, by weight.
enum class Term : std::uint8_t {
  one,              ///< The constant.
  coverage,         ///< The share that is seen within the tolerance.
  agreement,        ///< The same, less for each distance as Tukey's loss has it.
  close_agreement,  ///< The agreement within a third of the tolerance.
  fine_agreement,   ///< The agreement on the next finer level.
  chance,           ///< The share that is seen when the model is laid down wrongly, close by.
  missing,          ///< The share that is in view, with no gradient like its own.
  exposed,          ///< The share of an outline that is not seen, though nothing seems to hide it.
  outside,          ///< The share that lies beyond the frame.
  log_edgels,       ///< Of the count of independent edge samples. Few may fit by chance.
  log_places,  ///< Of the count of the scene's pixels on that level, at each of which they might.
  /// How unevenly the seen edges differ from the model's in contrast. Copies of print hardly do.
  contrast_spread,
  /// For a model of two tones: the share of what is unseen that lies among other strong edges.
  misprint,
  gradient_correlation,  ///< Of the gradients all over the part, normalised.
  pixel_ratio,           ///< The pixels' mean log-likelihood ratio, in the light that fits best.
  known_light_ratio,     ///< The same in the taught light, or in the scene's if that is better.
  log_residual,          ///< Of the intensities that fit, over the model's range.
  /// The area that has gone from dark to light and as much that has gone back, as when a stroke has
  /// moved, over what the residual of the rest would explain. It is at most 1.
  moved,
  moved_print,    ///< For a model of two tones: the root of that area, over the area of the edges.
  colour_change,  ///< Of the chroma, over its size. It is 1 from grey to a strong colour.
  log_tilts,  ///< Of the count of the slants that were tried, and that the tolerance tells apart.
  claimed_edges,  ///< The share of the seen edges that better instances have taken.
  claimed_area,   ///< The square of that share of the pixels' evidence.
};
inline constexpr std::size_t term_count = static_cast<std::size_t>(Term::claimed_area) + 1;

/// What there was to compare.
enum class EvidenceKind : std::uint8_t { picture, drawing, outline };

struct Terms {
  EvidenceKind kind = EvidenceKind::outline;
  std::array<double, term_count> values{1};

  double& operator[](Term term) { return values[static_cast<std::size_t>(term)]; }
  double operator[](Term term) const { return values[static_cast<std::size_t>(term)]; }
};

/// What a placement may be, if not a copy. The log odds of a copy against each are a weighted sum
/// of terms, and the odds of all that apply add up, as in multinomial logistic regression.
enum class NullHypothesis : std::uint8_t {
  clutter,      ///< Background, or a piece of a better instance.
  look_alike,   ///< Exact but for a feature, as an S is for a 5.
  other_part,   ///< It shares some edges loosely, and lacks the rest.
  not_drawing,  ///< Any of these, for a drawing in a picture.
  not_outline,  ///< Any of these, among outlines.
};
inline constexpr std::size_t null_hypothesis_count = 5;

struct ScoreWeight {
  NullHypothesis against;
  Term term;
  double value;
};

std::span<const ScoreWeight> score_weights();

/// Against each hypothesis; infinite for one that does not apply to the terms' kind.
std::array<double, null_hypothesis_count> log_odds_against(const Terms& terms,
                                                           std::span<const ScoreWeight> weights);

double log_odds_of(const Terms& terms, std::span<const ScoreWeight> weights = score_weights());

}  // namespace contourmatch::detail
