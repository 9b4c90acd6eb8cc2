#include "find/locator.hpp"

#include <algorithm>
#include <functional>

#include "model/symmetry.hpp"
#include "refine/costs.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t few_sample_count = 48;
constexpr std::size_t least_samples = 384;
constexpr std::size_t most_samples = 8192;
constexpr std::size_t most_rivals = 3;
/// A rival is tried if the scene explains its telltales this much better than the candidate does.
constexpr double telling_share = 0.85;
/// Proposals to refine: some for any scene, and more for each model's length of its outlines.
constexpr double least_proposals = 24;
constexpr double proposals_per_model = 10;
/// In radii: the robust cut-offs, from what the votes leave open down towards the tolerance.
constexpr double wide_cutoff = 0.15;
constexpr double narrow_cutoff = 0.05;
/// Tukey's cut-off for 95% efficiency is 4.7 standard deviations, which is 7 medians.
constexpr double cutoff_in_medians = 7;

/// The share of inliers, were each a perfect fit, from a robust score.
double inlier_share(const Fit& fit, double cutoff) {
  return 1 - 3 * std::pow(fit.score / cutoff, 2);
}

/// `first`, then `second`, as one placement.
Placement compose(const Placement& second, const Placement& first) {
  return {second.angle + (second.mirrored ? -first.angle : first.angle),
          second.pose() * first.shift, second.scale * first.scale,
          second.mirrored != first.mirrored};
}

/// About how far tracing leaves the scene off, if its edges are as even as traced ones, and short
/// against the model. Else 0.
double tracing_error(const Outline& scene, double model_radius) {
  const auto squared_length = [](const Segment& segment) { return squared_norm(segment.along); };
  const double longest = norm(std::ranges::max(scene.index().segments(), {}, squared_length).along);
  const bool is_traced = longest < 3 * scene.mean_edge() && scene.mean_edge() < 0.35 * model_radius;
  return is_traced ? std::min(0.3 * scene.mean_edge(), 0.06 * model_radius) : 0;
}

double default_edge_tolerance(const Outline& model) {
  const bool is_traced = model.mean_edge() < 0.1 * model.radius();
  return std::max(0.015 * model.radius(), is_traced ? noise_limit(model) : 0);
}

}  // namespace

Locator::Locator(const Model& model, const Outline& scene, const Freedom& freedom,
                 std::optional<double> tolerance)
    : model_(Internals::of(model).outline),
      table_(Internals::of(model).pair_table()),
      scene_(scene),
      freedom_(freedom),
      tolerance_(tolerance),
      least_tolerance_(tracing_error(scene, freedom.scale.high * model_.radius())),
      all_samples_(sample_with_normals(
          model_.index(), std::clamp(model_.vertex_count(), least_samples, most_samples))),
      few_samples_(scattered<Sample>(all_samples_, few_sample_count)) {
  for (const bool mirrored : freedom.handedness()) {
    for (const NearSymmetry& symmetry : Internals::of(model).near_symmetries(mirrored)) {
      near_symmetries_.push_back(&symmetry);
    }
  }
}

double Locator::tolerance(const Placement& placement) const {
  return tolerance_.value_or(
      std::max(placement.scale * default_edge_tolerance(model_), least_tolerance_));
}

Fit Locator::approach(std::span<const Sample> samples, const Candidate& candidate, double cutoff,
                      int evaluations) const {
  const Cost cost = scene_cost(samples, model_, scene_, candidate.inverted, cutoff);
  return descend(cost, candidate.placement, freedom_, model_.radius() * candidate.placement.scale,
                 {evaluations, cutoff / 30});
}

std::vector<Candidate> Locator::candidates(std::span<const Placement> guesses) const {
  std::vector<Candidate> all = propose(table_, model_.radius(), scene_, freedom_);
  const double model_lengths = scene_.length() / (model_.length() * freedom_.scale.low);
  const double wanted = least_proposals + proposals_per_model * model_lengths;
  all.resize(static_cast<std::size_t>(std::min(static_cast<double>(all.size()), wanted)));
  for (const Placement& guess : guesses) {
    all.insert(all.begin(), {{guess, false}, {guess, true}});
  }
  for (Candidate& candidate : all) {
    const double radius = model_.radius() * candidate.placement.scale;
    const double least_cutoff = 2 * tolerance(candidate.placement);
    for (const double share : {wide_cutoff, narrow_cutoff}) {
      const double cutoff = std::max(share * radius, least_cutoff);
      const Fit fit = approach(few_samples_, candidate, cutoff, 4);
      candidate = {fit.placement, candidate.inverted, inlier_share(fit, cutoff)};
    }
  }
  std::ranges::stable_sort(all, std::greater(), &Candidate::support);
  return all;
}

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

Located Locator::settle(Candidate candidate, const Freedom& freedom) const {
  const double radius = model_.radius() * candidate.placement.scale;
  const auto look = [&] {
    return sight(all_samples_, model_, candidate.placement.pose(), scene_, candidate.inverted,
                 tolerance(candidate.placement));
  };
  // The cut-off follows the noise down, until that no longer falls.
  constexpr int most_rounds = 6;
  Sighting sighting = look();
  double cutoff = infinity;
  for (int round = 0; round < most_rounds && !sighting.seen.empty(); ++round) {
    const double next = std::clamp(cutoff_in_medians * sighting.median,
                                   std::min(1e-9 * radius, tolerance(candidate.placement)),
                                   2 * tolerance(candidate.placement));
    if (next > 0.7 * cutoff) {
      break;
    }
    cutoff = next;
    const Cost cost = scene_cost(all_samples_, model_, scene_, candidate.inverted, cutoff);
    candidate.placement = polish(cost, candidate.placement, freedom, radius).placement;
    sighting = look();
  }
  return {candidate, std::move(sighting)};
}

bool Locator::fits_better(const Located& a, const Located& b) const {
  // Far enough above the noise that it does not count, but under what a near-symmetry leaves.
  constexpr double medians = 40;
  const double widest = 2 * tolerance(a.candidate.placement);
  const double cutoff =
      std::clamp(medians * std::min(a.sighting.median, b.sighting.median), widest / 30, widest);
  return approach(all_samples_, a.candidate, cutoff, 1).score <
         approach(all_samples_, b.candidate, cutoff, 1).score;
}

Located Locator::finish(const Candidate& candidate) const {
  const double cutoff = 2 * tolerance(candidate.placement);
  const auto settled = [&](const Placement& start) {
    const Fit near = approach(model_.sketch().samples(), {start, candidate.inverted}, cutoff, 5);
    return settle({near.placement, candidate.inverted}, freedom_);
  };
  Located best = settled(candidate.placement);
  for (const Placement& turn : rival_turns(best.candidate)) {
    if (Located rival = settled(turn); fits_better(rival, best)) {
      best = std::move(rival);
    }
  }
  return best;
}

double Locator::unexplained_share(const Located& located) const {
  const Candidate& candidate = located.candidate;
  const OutlineIndex& scene = scene_.index();
  const Pose pose = candidate.placement.pose();
  const double reach = tolerance(candidate.placement);
  if (runs_on_past_corners(located.sighting, model_, pose, scene_, reach)) {
    return 1 - located.sighting.coverage;
  }
  // What lies on bare ground. Beyond the scene's box the frame may have ended.
  const auto is_exposed = [&](const Sample& sample) {
    const Point point = pose * sample.point;
    return model_.is_sided(sample.segment) && scene.has_rings() && scene.box().contains(point) &&
           scene.nearest(point).squared_distance > reach * reach &&
           scene.contains(point) == candidate.inverted;
  };
  return static_cast<double>(std::ranges::count_if(few_samples_, is_exposed)) /
         static_cast<double>(few_samples_.size());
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
  // The residual stands for the noise, of which the peaks are about eight medians, and a tie adds
  // two.
  const Placement placement = located.candidate.placement;
  const double noise = std::clamp(16 * located.sighting.median / placement.scale,
                                  2e-4 * model_.radius(), peak_noise_limit(model_));
  const bool inverted = located.candidate.inverted;
  if (freedom_.turns() && is_round(model_, 0.75 * std::min(noise, noise_limit(model_)))) {
    const Placement start = freedom_.clamp({angle, placement.shift, placement.scale, false});
    located = settle({start, inverted}, freedom_.with_angle(start.angle));
    located.free_pivot = located.candidate.placement.shift;
    return;
  }
  std::vector<Placement> ties{placement};
  for (const NearSymmetry* symmetry : near_symmetries_) {
    const Placement tie = compose(placement, symmetry->placement);
    const auto is_same = [&](const Placement& other) {
      return separation(tie, other, model_.radius()) < 4 * tolerance(tie);
    };
    if (symmetry->deviation <= noise && freedom_.allows_angle(tie.angle) &&
        std::ranges::none_of(ties, is_same)) {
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
