// How a Locator chooses among the turns at which its model fits itself, or nearly does.
#include <algorithm>
#include <functional>

#include "find/locator.hpp"
#include "model/symmetry.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t most_rivals = 3;
/// A rival is tried if the scene explains its telltales this much better than the candidate does.
constexpr double telling_share = 0.85;
/// The residual stands for the noise. Its peaks are about eight medians, and a tie has two
/// outlines' worth.
constexpr double peak_in_medians = 16;
/// A circle is held to less, or a polygon of many sides would pass for one.
constexpr double round_share = 0.75;

/// `first`, then `second`, as one placement.
Placement compose(const Placement& second, const Placement& first) {
  return {second.angle + (second.mirrored ? -first.angle : first.angle),
          second.pose() * first.shift, second.scale * first.scale,
          second.mirrored != first.mirrored};
}

}  // namespace

std::vector<Placement> Locator::rival_turns(const Candidate& candidate) const {
  const Placement& own = candidate.placement;
  const double cutoff = 2 * tolerance(own);
  std::vector<Fit> rivals;
  for (const NearSymmetry* symmetry : near_symmetries_) {
    const Placement rival = compose(own, symmetry->placement);
    const Pose pose = rival.pose();
    double found = 0;
    double expected = 0;  // If the candidate is right.
    SegmentId hint = 0;
    for (const auto& [point, squared_distance] : symmetry->telltales) {
      const Nearest nearest = scene_.index().nearest(pose * point, hint);
      hint = nearest.segment;
      // A telltale that is hidden says nothing either way.
      const double if_right = std::min(own.scale * own.scale * squared_distance, cutoff * cutoff);
      found += std::min(nearest.squared_distance, if_right);
      expected += if_right;
    }
    if (found < telling_share * expected &&
        freedom_.allows_angle(rival.angle, cutoff / model_.radius())) {
      rivals.push_back({rival, found / expected});
    }
  }
  std::ranges::stable_sort(rivals, {}, &Fit::score);
  std::vector<Placement> turns(std::min(rivals.size(), most_rivals));
  std::transform(rivals.begin(), rivals.begin() + std::ssize(turns), turns.begin(),
                 std::mem_fn(&Fit::placement));
  return turns;
}

void Locator::follow_guess(Located& located, double angle) const {
  constexpr double equal_coverage = 0.02;
  const Placement own = located.candidate.placement;
  const auto off_guess = [&](const Placement& p) { return std::abs(wrapped(p.angle - angle)); };
  Placement nearest = own;
  for (const NearSymmetry* symmetry : near_symmetries_) {
    const Placement turn = compose(own, symmetry->placement);
    if (turn.mirrored == own.mirrored && freedom_.allows_angle(turn.angle) &&
        off_guess(turn) < off_guess(nearest)) {
      nearest = turn;
    }
  }
  if (nearest != own) {
    // This turns back if the scene shows what tells the two apart.
    Located other = finish({nearest, located.candidate.inverted});
    if (other.sighting.coverage > located.sighting.coverage - equal_coverage &&
        other.sighting.median < 1.5 * located.sighting.median + 1e-6 * model_.radius()) {
      located = std::move(other);
    }
  }
}

void Locator::prefer_angle(Located& located, std::optional<double> guess) const {
  if (guess) {
    follow_guess(located, *guess);
  }
  const double angle = guess.value_or(0);
  const Placement placement = located.candidate.placement;
  const double noise = std::clamp(peak_in_medians * located.sighting.median / placement.scale,
                                  2e-4 * model_.radius(), peak_noise_limit(model_));
  const bool inverted = located.candidate.inverted;
  if (freedom_.turns() && is_round(model_, round_share * std::min(noise, noise_limit(model_)))) {
    const Placement start = freedom_.clamp({angle, placement.shift, placement.scale, false});
    located = settle({start, inverted}, freedom_.with_angle(start.angle));
    located.free_pivot = located.candidate.placement.shift;
    return;
  }
  std::vector<Placement> ties{placement};
  for (const NearSymmetry* symmetry : near_symmetries_) {
    const Placement tie = compose(placement, symmetry->placement);
    if (symmetry->deviation <= noise && freedom_.allows_angle(tie.angle) &&
        !is_among(tie, ties, model_.radius(), 4 * tolerance(tie))) {
      ties.push_back(tie);
    }
  }
  std::ranges::stable_sort(ties, {}, [&](const Placement& tie) {
    return std::pair(tie.mirrored, std::abs(wrapped(tie.angle - angle)));
  });
  if (ties.front() != placement) {
    located = settle({ties.front(), inverted}, freedom_);
  }
  located.ties.assign(ties.begin() + 1, ties.end());
}

}  // namespace contourmatch::detail
