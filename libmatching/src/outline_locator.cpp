#include "outline_locator.hpp"

#include <algorithm>

#include "propose/hough_voting.hpp"
#include "refine/costs.hpp"
#include "refine/covariance.hpp"
#include "refine/solvers.hpp"
#include "symmetry/ties.hpp"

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

/// In radii: how far parts differ by manufacture, and the most that noise may raise that to.
constexpr Range default_tolerance{0.015, 0.06};
/// The worst residual of a noisy fit, in medians of them all.
constexpr double worst_in_medians = 6.4;
/// Of the twins that look better on a few points, so many are compared on all.
constexpr std::size_t most_twins = 3;

/// The share of inliers, were each a perfect fit, from a robust score.
double inlier_share(const Fit& fit, double cutoff) {
  return 1 - 3 * std::pow(fit.score / cutoff, 2);
}

}  // namespace

OutlineLocator::OutlineLocator(const Model& model, const Contour& scene, const Freedom& freedom,
                               std::optional<double> tolerance, Strictness strictness)
    : model_(Internals::of(model).regular()),
      table_(Internals::of(model).pair_table()),
      scene_(scene),
      freedom_(freedom),
      tolerance_(tolerance),
      strictness_(strictness),
      all_samples_(sample_with_normals(
          model_.index(), std::clamp(model_.vertex_count(), least_samples, most_samples))),
      few_samples_(scattered<Sample>(all_samples_, few_sample_count)) {
  for (const bool mirrored : freedom.handedness()) {
    for (const NearSymmetry& symmetry : Internals::of(model).near_symmetries(mirrored)) {
      near_symmetries_.push_back(&symmetry);
    }
  }
}

double OutlineLocator::tolerance(const Placement& placement) const {
  const double radius = placement.scale * model_.radius();
  const double noise = placement.scale * model_.noise() + scene_.noise();
  return tolerance_.value_or(
      std::clamp(noise, default_tolerance.low * radius, default_tolerance.high * radius));
}

Fit OutlineLocator::approach(std::span<const Sample> samples, const Candidate& candidate,
                             double cutoff, int evaluations) const {
  const Cost cost = robust_icp_cost(samples, model_, scene_, candidate.inverted, cutoff);
  return levenberg_marquardt(cost, candidate.placement, freedom_,
                             model_.radius() * candidate.placement.scale,
                             {evaluations, cutoff / 30});
}

std::vector<Candidate> OutlineLocator::candidates(std::span<const Placement> guesses,
                                                  const Context& context) const {
  std::vector<Candidate> all = propose(table_, model_.radius(), scene_, freedom_, context);
  const double model_lengths = scene_.length() / (model_.length() * freedom_.scale.low);
  const double wanted = least_proposals + proposals_per_model * model_lengths;
  all.resize(static_cast<std::size_t>(std::min(static_cast<double>(all.size()), wanted)));
  for (const Placement& guess : guesses) {
    all.insert(all.begin(), {{guess, false}, {guess, true}});
  }
  std::erase_if(all, [&](const Candidate& one) { return one.inverted && !strictness_.may_invert; });
  for (Candidate& candidate : all) {
    context.report(&candidate - all.data(), all.size());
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

Located OutlineLocator::settle(Candidate candidate, const Freedom& freedom) const {
  const double radius = model_.radius() * candidate.placement.scale;
  const auto look = [&] {
    return find_inliers(all_samples_, model_, candidate.placement.pose(), scene_,
                        candidate.inverted, tolerance(candidate.placement));
  };
  // The cut-off follows the noise down, until that no longer falls.
  constexpr int most_rounds = 6;
  Inliers inliers = look();
  double cutoff = infinity;
  for (int round = 0; round < most_rounds && !inliers.seen.empty(); ++round) {
    const double next = std::clamp(cutoff_in_medians * inliers.median,
                                   std::min(1e-9 * radius, tolerance(candidate.placement)),
                                   2 * tolerance(candidate.placement));
    if (next > 0.7 * cutoff) {
      break;
    }
    cutoff = next;
    const Cost cost = robust_icp_cost(all_samples_, model_, scene_, candidate.inverted, cutoff);
    candidate.placement = polish(cost, candidate.placement, freedom, radius).placement;
    inliers = look();
  }
  return {candidate, std::move(inliers)};
}

bool OutlineLocator::fits_better(const Located& a, const Located& b) const {
  // Far enough above the noise that it does not count, but under what a near-symmetry leaves.
  constexpr double medians = 40;
  const double widest = 2 * tolerance(a.candidate.placement);
  const double cutoff =
      std::clamp(medians * std::min(a.inliers.median, b.inliers.median), widest / 30, widest);
  return approach(all_samples_, a.candidate, cutoff, 1).score <
         approach(all_samples_, b.candidate, cutoff, 1).score;
}

Located OutlineLocator::finish(const Candidate& candidate,
                               std::span<const Candidate> /*others*/) const {
  const double cutoff = 2 * tolerance(candidate.placement);
  const auto settled = [&](const Placement& start) {
    const Fit near = approach(model_.samples(), {start, candidate.inverted}, cutoff, 5);
    return settle({near.placement, candidate.inverted}, freedom_);
  };
  Located best = settled(candidate.placement);
  std::vector<Placement> twins =
      better_twins(near_symmetries_, best.candidate.placement, scene_, cutoff);
  std::erase_if(twins, [&](const Placement& twin) {
    return !freedom_.allows_angle(twin.angle, cutoff / model_.radius());
  });
  for (const Placement& twin : std::span(twins).first(std::min(twins.size(), most_twins))) {
    if (Located rival = settled(twin); fits_better(rival, best)) {
      best = std::move(rival);
    }
  }
  return best;
}

void OutlineLocator::resolve_ties(Located& located, std::optional<double> guessed_angle) const {
  const Candidate own = located.candidate;
  if (located.inliers.seen.empty()) {
    return;
  }
  const double cutoff = 2 * tolerance(own.placement);
  const auto refine = [&](const Placement& start, const Freedom& freedom) {
    const Cost cost = robust_icp_cost(model_.samples(), model_, scene_, own.inverted, cutoff);
    return levenberg_marquardt(cost, start, freedom, model_.radius() * start.scale,
                               {3, cutoff / 1000});
  };
  std::vector<Fit> twins;
  twins.reserve(near_symmetries_.size());
  for (const NearSymmetry* symmetry : near_symmetries_) {
    twins.push_back({compose(own.placement, symmetry->placement)});
  }
  const double median = located.inliers.median;
  const Ties ties = find_ties(
      {model_, nullptr, freedom_, approach(model_.samples(), own, cutoff, 1),
       worst_in_medians * median, located.inliers.rms, refine, located.inliers.seen, guessed_angle},
      twins);
  if (const Placement& chosen = ties.fits.front().placement; chosen != own.placement) {
    located = settle({chosen, own.inverted},
                     ties.free_pivot ? freedom_.with_angle(chosen.angle) : freedom_);
  }
  if (ties.free_pivot) {
    located.free_pivot = located.candidate.placement.shift;
  } else {
    std::transform(ties.fits.begin() + 1, ties.fits.end(), std::back_inserter(located.ties),
                   std::mem_fn(&Fit::placement));
  }
}

double OutlineLocator::credit(const Located& located, bool /*is_stacked*/) const {
  return located.inliers.coverage - strictness_.exposure_weight * unexplained_share(located);
}

std::vector<Correspondence> OutlineLocator::correspondences(const Located& located) const {
  return correspondences_of(located.inliers.seen, scene_, located.candidate.placement);
}

double OutlineLocator::unexplained_share(const Located& located) const {
  const Candidate& candidate = located.candidate;
  const OutlineIndex& scene = scene_.index();
  const Pose pose = candidate.placement.pose();
  const double reach = tolerance(candidate.placement);
  if (runs_on_past_corners(located.inliers, model_, pose, scene_, reach)) {
    return 1 - located.inliers.coverage;
  }
  // What lies on bare background. Beyond the scene's box the frame may have ended.
  const auto is_exposed = [&](const Sample& sample) {
    const Point point = pose * sample.point;
    return model_.has_polarity(sample.segment) && scene.has_rings() &&
           scene.box().contains(point) && scene.nearest(point).squared_distance > reach * reach &&
           scene.contains(point) == candidate.inverted;
  };
  return static_cast<double>(std::ranges::count_if(few_samples_, is_exposed)) /
         static_cast<double>(few_samples_.size());
}

}  // namespace contourmatch::detail
