#include "scene/outline_locator.hpp"

#include <algorithm>

#include "model/weak_direction.hpp"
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

/// A candidate's first estimate of its coverage may be as low as this share of the truth.
constexpr double least_support = 0.7;
/// That estimate for an outline that is all seen, but lies just within the tolerance.
constexpr double support_at_tolerance = 0.4;

/// The share of inliers, were each a perfect fit, from a robust score.
double inlier_share(const Fit& fit, double cutoff) {
  return 1 - 3 * std::pow(fit.score / cutoff, 2);
}

}  // namespace

double outline_tolerance(const Contour& model, const Contour& scene, double scale) {
  const double radius = scale * model.radius();
  return std::clamp(scale * model.noise() + scene.noise(), default_tolerance.low * radius,
                    default_tolerance.high * radius);
}

OutlineLocator::OutlineLocator(const Model& model, const Contour& scene, const Freedom& freedom,
                               std::optional<double> tolerance, bool may_invert)
    : taught_(model),
      model_(Internals::of(model).regular()),
      table_(Internals::of(model).pair_table()),
      scene_(scene),
      freedom_(freedom),
      tolerance_(tolerance),
      may_invert_(may_invert),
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
  return tolerance_.value_or(outline_tolerance(model_, scene_, placement.scale));
}

Fit OutlineLocator::approach(std::span<const Sample> samples, const Candidate& candidate,
                             double cutoff, int evaluations) const {
  const Cost cost = robust_icp_cost(samples, model_, scene_, candidate.inverted, cutoff);
  return levenberg_marquardt(cost, candidate.placement, freedom_,
                             model_.radius() * candidate.placement.scale,
                             {evaluations, cutoff / 30});
}

std::vector<Candidate> OutlineLocator::propose(const Least& least,
                                               std::span<const Placement> guesses,
                                               const Context& context) const {
  std::vector<Candidate> all =
      vote_for_poses(table_, model_.radius(), scene_, freedom_, context.stage(0.6));
  const double model_lengths = scene_.length() / (model_.length() * freedom_.scale.low);
  const double wanted = least_proposals + proposals_per_model * model_lengths;
  all.resize(static_cast<std::size_t>(std::min(static_cast<double>(all.size()), wanted)));
  for (const Placement& guess : guesses) {
    all.insert(all.begin(), {{guess, false}, {guess, true}});
  }
  std::erase_if(all, [&](const Candidate& one) { return one.inverted && !may_invert_; });
  for (Candidate& candidate : all) {
    context.report(&candidate - all.data(), all.size());
    if (context.is_out_of_time()) {
      candidate.support = -infinity;
      continue;
    }
    const double radius = model_.radius() * candidate.placement.scale;
    const double least_cutoff = 2 * tolerance(candidate.placement);
    for (const double share : {wide_cutoff, narrow_cutoff}) {
      const double cutoff = std::max(share * radius, least_cutoff);
      const Fit fit = approach(few_samples_, candidate, cutoff, 4);
      candidate = {fit.placement, candidate.inverted, inlier_share(fit, cutoff)};
    }
  }
  const double support = std::min(least_support * least.coverage, support_at_tolerance);
  std::erase_if(all, [&](const Candidate& one) { return support > 0 && one.support < support; });
  std::ranges::stable_sort(all, std::greater(), &Candidate::support);
  return all;
}

double OutlineLocator::weakly_held_median(const Inliers& inliers,
                                          const Candidate& candidate) const {
  constexpr double weak_hold = 0.3;  // Under this, most edges are blind to a shift that way.
  constexpr double holding_cosine = 0.7;
  const WeakDirection weak = weak_direction(inliers.seen, std::mem_fn(&Sample::normal));
  const Pose pose = candidate.placement.pose();
  std::vector<double> squares;
  for (const Sample& sample : weak.hold < weak_hold ? inliers.seen : std::span<const Sample>()) {
    if (std::abs(dot(sample.normal, weak.along)) > holding_cosine) {
      squares.push_back(scene_.index().nearest(pose * sample.point).squared_distance);
    }
  }
  if (squares.empty()) {
    return 0;
  }
  const auto middle = squares.begin() + std::ssize(squares) / 2;
  std::ranges::nth_element(squares, middle);
  return std::sqrt(*middle);
}

Located OutlineLocator::polished(Candidate candidate, const Freedom& freedom) const {
  const double radius = model_.radius() * candidate.placement.scale;
  const auto look = [&] {
    return find_inliers(all_samples_, model_, candidate.placement.pose(), scene_,
                        candidate.inverted, tolerance(candidate.placement));
  };
  constexpr int most_rounds = 6;
  Inliers inliers = look();
  double cutoff = infinity;
  for (int round = 0; round < most_rounds && !inliers.seen.empty(); ++round) {
    const double spread = std::max(inliers.median, weakly_held_median(inliers, candidate));
    const double next = std::clamp(cutoff_in_medians * spread,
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

Located OutlineLocator::refine(const Candidate& candidate,
                               std::span<const Candidate> /*others*/) const {
  const double cutoff = 2 * tolerance(candidate.placement);
  const auto refined = [&](const Placement& start) {
    const Fit near = approach(model_.samples(), {start, candidate.inverted}, cutoff, 5);
    return polished({near.placement, candidate.inverted}, freedom_);
  };
  Located best = refined(candidate.placement);
  std::vector<Placement> twins =
      better_twins(near_symmetries_, best.candidate.placement, scene_, cutoff);
  std::erase_if(twins, [&](const Placement& twin) {
    return !freedom_.allows_angle(twin.angle, cutoff / model_.radius());
  });
  for (const Placement& twin : std::span(twins).first(std::min(twins.size(), most_twins))) {
    if (Located rival = refined(twin); fits_better(rival, best)) {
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
  const auto refit = [&](const Placement& start, const Freedom& freedom) {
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
       worst_in_medians * median, located.inliers.rms, refit, located.inliers.seen, guessed_angle},
      twins);
  if (const Placement& chosen = ties.fits.front().placement; chosen != own.placement) {
    located = polished({chosen, own.inverted},
                       ties.free_pivot ? freedom_.with_angle(chosen.angle) : freedom_);
  }
  if (ties.free_pivot) {
    located.free_pivot = located.candidate.placement.shift;
  } else {
    std::transform(ties.fits.begin() + 1, ties.fits.end(), std::back_inserter(located.ties),
                   std::mem_fn(&Fit::placement));
  }
}

Evidence OutlineLocator::weigh(const Candidate& candidate, const Weighing& /*weighing*/) const {
  const Placement& placement = candidate.placement;
  const Pose pose = placement.pose();
  const double reach = tolerance(placement);
  const Inliers inliers =
      find_inliers(model_.samples(), model_, pose, scene_, candidate.inverted, reach);
  const double length = placement.scale * model_.length();
  Evidence evidence{{EvidenceKind::outline}};
  Terms& terms = evidence.terms;
  terms[Term::coverage] = inliers.coverage;
  terms[Term::agreement] = inliers.coverage * std::pow(1 - std::pow(inliers.rms / reach, 2), 3);
  terms[Term::exposed] = unexplained_share(candidate, inliers);
  evidence.edges.reach =
      std::max(reach, length / static_cast<double>(model_.samples().size()) / std::numbers::sqrt2);
  for (const Sample& sample : inliers.seen) {
    evidence.edges.votes.push_back(
        {scene_.origin() + pose * sample.point, 1, linear(pose, sample.normal) / placement.scale});
  }
  evidence.amount = edge_amount(length, 1, terms);
  return evidence;
}

std::vector<Located> OutlineLocator::finalists(std::span<const Placement> guesses,
                                               const Context& context) const {
  constexpr std::size_t most_finalists = 4;
  // A candidate that sees this much less than the best, on a few samples, cannot overtake it.
  constexpr double support_margin = 0.1;
  const std::vector<Candidate> candidates = propose({}, guesses, context);
  std::vector<Located> finalists;
  for (const Candidate& candidate : candidates) {
    if (finalists.size() == most_finalists ||
        candidate.support < candidates[0].support - support_margin) {
      break;
    }
    if (!is_among(candidate.placement, finalists, model_.radius(),
                  2 * tolerance(candidate.placement),
                  [](const Located& other) { return other.candidate.placement; })) {
      finalists.push_back(refine(candidate, candidates));
    }
  }
  const auto best = std::ranges::min_element(
      finalists, [&](const Located& a, const Located& b) { return fits_better(a, b); });
  if (best != finalists.begin()) {
    std::swap(*best, finalists.front());
  }
  return finalists;
}

std::vector<Correspondence> OutlineLocator::correspondences(const Located& located) const {
  return correspondences_of(located.inliers.seen, scene_, located.candidate.placement);
}

double OutlineLocator::unexplained_share(const Candidate& candidate, const Inliers& inliers) const {
  const OutlineIndex& scene = scene_.index();
  const Pose pose = candidate.placement.pose();
  const double reach = tolerance(candidate.placement);
  if (runs_on_past_corners(inliers, model_, pose, scene_, reach)) {
    return 1 - inliers.coverage;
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
