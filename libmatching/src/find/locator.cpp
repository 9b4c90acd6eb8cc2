#include "find/locator.hpp"

#include <algorithm>

#include "model/symmetry.hpp"
#include "refine/costs.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t few_sample_count = 48;
constexpr std::size_t least_samples = 384;
constexpr std::size_t most_samples = 8192;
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

}  // namespace contourmatch::detail
