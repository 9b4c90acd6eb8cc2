#include "score.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace contourmatch::detail {
namespace {

/// A part of another colour is still a copy, so no label can say what that costs. With this, it
/// ranks below one of the taught colour, and has a seventh of its odds.
constexpr double colour_penalty = 2;
/// Changes of light and of white balance stay under this change of colour, and cost nothing.
constexpr double free_colour_change = 0.3;

EvidenceKind kind_of(NullHypothesis hypothesis) {
  return hypothesis == NullHypothesis::not_outline   ? EvidenceKind::outline
         : hypothesis == NullHypothesis::not_drawing ? EvidenceKind::drawing
                                                     : EvidenceKind::picture;
}

}  // namespace

std::array<double, null_hypothesis_count> log_odds_against(const Terms& terms,
                                                           std::span<const ScoreWeight> weights) {
  const double penalty = colour_penalty *
                         std::max(terms[Term::colour_change] - free_colour_change, 0.0) /
                         (1 - free_colour_change);
  std::array<double, null_hypothesis_count> sums{};
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const auto against = static_cast<NullHypothesis>(i);
    // Each slant is one more chance for clutter to fit: the Occam factor (MacKay, 1992).
    const bool is_chance =
        against != NullHypothesis::look_alike && against != NullHypothesis::other_part;
    sums[i] = kind_of(against) == terms.kind ? -penalty - (is_chance ? terms[Term::log_tilts] : 0)
                                             : std::numeric_limits<double>::infinity();
  }
  for (const auto& [against, term, value] : weights) {
    sums[static_cast<std::size_t>(against)] += value * terms[term];
  }
  return sums;
}

double log_odds_of(const Terms& terms, std::span<const ScoreWeight> weights) {
  const std::array sums = log_odds_against(terms, weights);
  const double least = std::ranges::min(sums);
  double odds = 0;
  for (const double sum : sums) {
    odds += std::exp(least - sum);
  }
  return least - std::log(odds);
}

}  // namespace contourmatch::detail
