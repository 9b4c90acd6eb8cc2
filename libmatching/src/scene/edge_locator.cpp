#include "scene/edge_locator.hpp"

#include "propose/edge_candidates.hpp"
#include "propose/tilted_edge_candidates.hpp"
#include "scene/rectified_locator.hpp"
#include "symmetry/preference.hpp"
#include "symmetry/twins.hpp"
#include "verify/edge_evidence.hpp"
#include "verify/edge_inliers.hpp"

namespace contourmatch::detail {

std::vector<Candidate> EdgeLocator::propose(const Least& least, std::span<const Placement> guesses,
                                            const Context& context) const {
  const auto lead = [&](const Candidate& candidate) {
    return log_odds_of(weigh(candidate, {.is_rough = true}).terms) - least.log_odds;
  };
  const Screening screening{least.coverage, lead};
  if (expected_) {
    // A fit that has slipped by a tooth, or along a bar, may score well, but sees fewer probes.
    constexpr double sure_support = 0.9;
    std::vector<Candidate> near = candidates_from(pair_, freedom_, screening, *expected_);
    if (near.size() == 1 && near[0].support > sure_support && near[0].lead > 0) {
      near[0].is_tracked = true;
      return near;
    }
  }
  return edge_candidates(pair_, freedom_, screening, guesses, context);
}

Evidence EdgeLocator::weigh(const Candidate& candidate, const Weighing& weighing) const {
  Evidence evidence = weigh_as_told(candidate.placement, weighing);
  if (!weighing.is_rough && !pair_.model.is_drawing() &&
      is_out_of_focus(pair_, candidate.placement)) {
    Evidence blurred = weigh_as_told(candidate.placement,
                                     {.scene_light = weighing.scene_light, .is_blurred = true});
    for (const Term kept : {Term::coverage, Term::log_edgels, Term::log_places}) {
      blurred.terms[kept] = evidence.terms[kept];
    }
    if (log_odds_of(blurred.terms) > log_odds_of(evidence.terms)) {
      evidence.terms = blurred.terms;
    }
  }
  return evidence;
}

Evidence EdgeLocator::weigh_as_told(const Placement& placement, const Weighing& weighing) const {
  Evidence by_edges = edge_evidence(pair_, placement, weighing);
  Evidence by_pixels;
  if (!pair_.model.is_drawing()) {
    by_pixels = by_edges;
    add_pixel_evidence(pair_, tones_, placement, weighing, by_pixels);
  }
  const bool has_pixels = by_pixels.terms.kind == EvidenceKind::picture;
  if (has_pixels && pair_.is_polar) {
    return by_pixels;
  }
  // Where edges swap sides one by one, the intensities fit neither way, and the model is a drawing.
  if (!weighing.is_rough) {
    add_drawing_evidence(pair_, placement, by_edges);
  }
  by_edges.terms[Term::colour_change] = by_pixels.terms[Term::colour_change];
  return has_pixels && log_odds_of(by_pixels.terms) > log_odds_of(by_edges.terms) ? by_pixels
                                                                                  : by_edges;
}

Located EdgeLocator::located_by(const EdgeFit& fit) const {
  const Placement& placement = fit.placement();
  const double tolerance = pair_.tolerance(placement.scale);
  EdgeInliers fine = find_inliers(fit, tolerance);
  Located located{.candidate = {placement}, .correspondences = std::move(fine.correspondences)};
  const std::size_t level = pair_.coverage_level(placement.scale);
  const EdgeLevel& edges = pair_.model.levels()[level];
  located.inliers = fit.level() == level
                        ? fine
                        : find_inliers({pair_, level, edges.edgels, placement,
                                        tolerance / (placement.scale * edges.pitch)},
                                       tolerance);
  located.inliers.rms = fine.rms;
  return located;
}

Located EdgeLocator::refine(const Candidate& candidate, std::span<const Candidate> others) const {
  const CoarseToFine refinement(pair_, freedom_);
  const LevelFit own = refinement.to_finest(candidate.placement);
  Twins twins = compare_twins(pair_, freedom_, own, candidate, others);
  Located located = located_by(twins.best);
  located.ties = std::move(twins.ties);
  located.free_pivot = twins.free_pivot;
  return located;
}

void EdgeLocator::resolve_ties(Located& located, std::optional<double> guessed_angle) const {
  const double wanted = freedom_.clamp({.angle = guessed_angle.value_or(0)}).angle;
  Placement chosen = located.candidate.placement;
  if (located.free_pivot) {
    chosen = chosen.turned_about(*located.free_pivot, wanted - chosen.angle);
  }
  for (Placement& tie : located.ties) {
    if (preference(tie, wanted) < preference(chosen, wanted)) {
      std::swap(tie, chosen);
    }
  }
  if (chosen != located.candidate.placement) {
    const CoarseToFine refinement(pair_,
                                  located.free_pivot ? freedom_.with_angle(wanted) : freedom_);
    Located moved = located_by(refinement.polish(refinement.to_finest(chosen)));
    moved.ties = std::move(located.ties);
    moved.free_pivot = located.free_pivot;
    located = std::move(moved);
  }
}

std::vector<Correspondence> EdgeLocator::correspondences(const Located& located) const {
  const Pose pose = located.candidate.placement.pose();
  const auto gap = [&](const Correspondence& one) {
    return std::abs(dot(pose * one.sample.point - one.point, one.normal));
  };
  constexpr std::size_t enough = 320;  // Eight for each block of residuals.
  std::vector<Correspondence> pulling = scattered<Correspondence>(located.correspondences, enough);
  std::vector<double> gaps(pulling.size());
  std::ranges::transform(pulling, gaps.begin(), gap);
  const double limit = noise_cutoff(std::move(gaps)) * 2 / 3;
  std::erase_if(pulling, [&](const Correspondence& one) { return gap(one) > limit; });
  return pulling;
}

Locators EdgeLocator::rectified(Motion motion, const Least& least,
                                std::span<const Placement> guesses, const Context& context) const {
  const TiltFreedom freedom{motion, freedom_, radius(), one_view_ratio};
  const auto rectify = [&](const Homography& warp, const Placement& placement, bool is_rough) {
    // In pixels of the view. A larger one costs time, and the last refinement does not use it.
    constexpr double largest_radius = 200;
    constexpr double margin = 4;  // In pixels of the top level, for the caliper and the blur.
    const double scale = placement.scale;
    const auto& levels = pair_.model.levels();
    const std::size_t coverage = pair_.coverage_level(scale);
    std::size_t level = pair_.finest_level(scale);
    while (level > coverage + (is_rough ? 0 : 1) &&
           (is_rough || radius() > largest_radius * levels[level].pitch)) {
      --level;
    }
    const double pitch = scale * levels[level].pitch;
    const std::shared_ptr<const Pyramid> view = tones_.picture.warped(
        pair_.scene, warp, placement.shift, scale * (radius() + margin * levels[0].pitch), pitch);
    const EdgePair upright{pair_.model, *view, pair_.is_polar, pair_.given_tolerance};
    const auto places = [&](const EdgePair& pair) {
      const Raster& raster = pair.raster(coverage, scale);
      return 1.0 * raster.width * raster.height;
    };
    return Rectification{warp, view,
                         std::make_unique<const EdgeLocator>(
                             upright, SceneTones{tones_.picture, tones_.histogram, warp},
                             freedom_.with_scale(scale)),
                         std::log(places(pair_) / places(upright)),
                         pair_.model.is_drawing() ? pair_.scene.levels()[0].pitch / pitch : 1};
  };
  const auto polish = [pair = pair_, freedom](const TiltCandidate& start) {
    return polish_in_picture(pair, start.homography, freedom);
  };
  return rectified_locators(
      tilted_edge_candidates(pair_, freedom, least.coverage, guesses, context.stage(0.7)),
      {freedom, rectify, polish}, least, context);
}

}  // namespace contourmatch::detail
