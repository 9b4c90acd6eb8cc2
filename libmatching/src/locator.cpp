#include "locator.hpp"

#include <algorithm>

namespace contourmatch::detail {
namespace {

/// A candidate's first estimate of its coverage may be as low as this share of the truth.
constexpr double least_support = 0.7;
/// That estimate for an outline that is all seen, but lies just within the tolerance.
constexpr double support_at_tolerance = 0.4;
/// The share of `min_coverage` that must be edges which no better instance has taken.
constexpr double least_unclaimed = 0.8;

constexpr std::size_t most_finalists = 4;
/// A candidate that sees this much less than the best, on a few samples, cannot overtake it.
constexpr double support_margin = 0.1;

/// The angle of the nearest guess within the model's radius.
std::optional<double> guessed_angle(const Placement& placement, std::span<const Placement> guesses,
                                    double radius) {
  std::optional<double> angle;
  double nearest = radius * placement.scale;
  for (const Placement& guess : guesses) {
    if (const double apart = norm(guess.shift - placement.shift); apart < nearest) {
      nearest = apart;
      angle = guess.angle;
    }
  }
  return angle;
}

}  // namespace

std::vector<Located> locate_all(const Locator& locator, std::span<const Placement> guesses,
                                double least, Claims claims, const Context& context) {
  std::vector<Located> accepted;
  const std::vector<Candidate> candidates = locator.candidates(guesses, context);
  for (const Candidate& candidate : candidates) {
    if (candidate.support < std::min(least_support * least, support_at_tolerance)) {
      break;
    }
    if (claims.unclaimed_share(locator.probes(), candidate.placement) <
        least_support * least_unclaimed * least) {
      continue;
    }
    context.report(&candidate - candidates.data(), candidates.size());
    Located located = locator.finish(candidate, candidates);
    if (located.inliers.coverage < least) {
      continue;
    }
    const Placement& placement = located.candidate.placement;
    locator.resolve_ties(located, guessed_angle(placement, guesses, locator.model().radius()));
    const Inliers& inliers = located.inliers;
    if (inliers.coverage * claims.unclaimed_share(inliers.seen, placement) >=
            least_unclaimed * least &&
        locator.credit(located, claims.covers(placement)) >= least) {
      claims.add(placement, locator.tolerance(placement));
      accepted.push_back(std::move(located));
    }
  }
  return accepted;
}

std::optional<Located> locate_best(const Locator& locator, std::span<const Placement> guesses,
                                   const Context& context) {
  const std::vector<Candidate> candidates = locator.candidates(guesses, context);
  std::vector<Located> finalists;
  for (const Candidate& candidate : candidates) {
    if (finalists.size() == most_finalists ||
        candidate.support < candidates[0].support - support_margin) {
      break;
    }
    if (!is_among(candidate.placement, finalists, locator.model().radius(),
                  2 * locator.tolerance(candidate.placement),
                  [](const Located& other) { return other.candidate.placement; })) {
      finalists.push_back(locator.finish(candidate, candidates));
    }
  }
  const auto best = std::ranges::min_element(
      finalists, [&](const Located& a, const Located& b) { return locator.fits_better(a, b); });
  return best == finalists.end() ? std::nullopt : std::optional(std::move(*best));
}

}  // namespace contourmatch::detail
