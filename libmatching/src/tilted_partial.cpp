// A partial match under a tilt, of outlines or of lone points.
#include "options.hpp"
#include "propose/point_patterns.hpp"
#include "propose/tilted_starts.hpp"
#include "refine/tilt_covariance.hpp"
#include "refine/tilted_icp.hpp"
#include "scene/outline_locator.hpp"
#include "tilted.hpp"

namespace contourmatch::detail {
namespace {

/// In radii: the least slack at which a motion counts as free: what a curve of 64 facets leaves.
constexpr double partial_slack = 6e-4;

/// Each candidate goes on to all samples, and is then judged at one narrow cut-off.
TiltCandidate best_finalist(std::span<const TiltCandidate> candidates,
                            std::span<const Sample> samples, const Pair& pair,
                            const TiltFreedom& freedom) {
  constexpr std::size_t most_finalists = 8;
  constexpr double support_margin = 0.15;
  TiltCandidate best;
  for (const TiltCandidate& candidate :
       candidates.first(std::min(candidates.size(), most_finalists))) {
    if (candidate.support < candidates[0].support - support_margin) {
      break;
    }
    PolishedTilt polished = polish_in_outlines(
        samples, pair.moving, pair.fixed, candidate, freedom,
        outline_tolerance(pair.moving, pair.fixed, area_scale(candidate.homography)));
    polished.reach /= 2;
    if (const double support = polished.agreement(); support > best.support) {
      best = {polished.homography, candidate.inverted, support};
    }
  }
  return best;
}

/// Where the seen samples leave the motion free, the simplest one that fits them as well.
void simplify_if_free(const Association& associate, const Pair& pair, const TiltFreedom& freedom,
                      double cutoff, TiltSolution& solution) {
  const Loss loss{.cutoff = cutoff};
  const TiltFit fit = fit_homography(associate, solution.homography, freedom, loss, {1, 0});
  const double slack = std::max(tilt_slack(pair, fit), partial_slack * pair.size());
  solution.is_free = leaves_motion_free(associate, solution.homography, freedom, loss, slack);
  for (const Motion motion : {Motion::similarity, Motion::affine}) {
    const Pose start = motion == Motion::affine ? fit.homography.tangent_at({})
                                                : nearest_placement(fit.homography).pose();
    if (solution.is_free) {
      // A wide cut-off first, since dropping the tilt moves the edges far.
      const Homography near = fit_homography(associate, Homography::from(start),
                                             freedom.with(motion), {.cutoff = pair.size()}, {20, 0})
                                  .homography;
      if (const TiltFit simpler =
              fit_homography(associate, near, freedom.with(motion), loss, {20, 0});
          simpler.score <= std::hypot(fit.score, slack)) {
        solution.homography = simpler.homography;
        return;
      }
    }
  }
}

TiltSolution match_tilted_outlines(const Request& request, const TiltFreedom& freedom) {
  constexpr std::size_t least_count = 384;
  constexpr std::size_t most_count = 8192;
  const Pair& pair = request.regular;
  const auto tolerance_at = [&](double scale) {
    return outline_tolerance(pair.moving, pair.fixed, scale);
  };
  const std::size_t count = std::clamp(pair.moving.vertex_count(), least_count, most_count);
  const std::vector<Sample> samples = sample_with_normals(pair.moving.index(), count);
  const TiltCandidate best = best_finalist(
      vote_for_tilts(pair.moving, pair.fixed, freedom, true,
                     std::span(request.guess ? &*request.guess : nullptr, request.guess ? 1 : 0),
                     tolerance_at, context_of(request.options)),
      samples, pair, freedom);
  const double tolerance = tolerance_at(best.homography.tangent_at({}).scale());

  TiltSolution solution{best.homography};
  std::vector<Sample> seen;
  const auto look = [&] {
    const Contour moved(solution.homography * pair.moving.shape(), {});
    const auto inliers_of = [&](const Contour& own, const Contour& other) {
      return find_inliers(sample_with_normals(own.index(), std::max(2 * own.vertex_count(), count)),
                          own, {}, other, best.inverted, tolerance);
    };
    const Inliers forward = inliers_of(moved, pair.fixed);
    solution.seen = {seen_chains(forward, moved),
                     seen_chains(inliers_of(pair.fixed, moved), pair.fixed)};
    solution.coverage =
        (*solution.seen)[0].empty() || (*solution.seen)[1].empty() ? 0 : forward.coverage;
    const Homography back = solution.homography.inverse();
    seen = scattered<Sample>(forward.seen, least_count);
    for (Sample& sample : seen) {
      const Nearest own = pair.moving.index().nearest(back * sample.point);
      sample = {own.point, mapped_normal(back.tangent_at(sample.point), sample.normal),
                own.segment};
    }
  };
  look();
  if (solution.coverage == 0) {
    return solution;
  }
  simplify_if_free(associate_in_scene(seen, pair.moving, pair.fixed, best.inverted, tolerance),
                   pair, freedom, 2 * tolerance, solution);
  if (solution.is_free) {
    look();
  }
  associate_in_scene(seen, pair.moving, pair.fixed, best.inverted, tolerance)(solution.homography,
                                                                              solution.incidences);
  return solution;
}

/// Fits on ever more of the points, the nearest to the anchor first, as the map holds only there.
Homography grown(const LocalMap& start, std::vector<Sample> points, const Pair& pair,
                 const TiltFreedom& freedom, double cutoff) {
  constexpr std::size_t first_count = 8;
  std::ranges::sort(points, {},
                    [&](const Sample& one) { return squared_norm(one.point - start.anchor); });
  Homography homography = Homography::from(start.map);
  for (std::size_t count = first_count; count < 2 * points.size(); count *= 2) {
    const std::span some = std::span(points).first(std::min(count, points.size()));
    const bool is_local = count == first_count && some.size() < points.size();
    homography = fit_homography(associate_in_scene(some, pair.moving, pair.fixed, false, 0),
                                homography, is_local ? freedom.with(Motion::affine) : freedom,
                                {.cutoff = cutoff}, {6, 1e-4 * freedom.radius})
                     .homography;
  }
  return homography;
}

TiltSolution match_tilted_points(const Request& request, const TiltFreedom& freedom) {
  const Pair& pair = request.pair;
  const Path& fixed = pair.fixed.shape().points;
  const double cutoff = partner_cutoff(pair);
  const std::vector<Sample> points =
      sample_vertices(pair.moving.index(), pair.moving.vertex_count());
  const std::vector<Sample> some = scattered<Sample>(points, 256);
  const Association on_some = associate_in_scene(some, pair.moving, pair.fixed, false, 0);
  TiltFit best;
  for (const LocalMap& start : align_triples(pair.moving.shape().points, fixed, pair.fixed.index(),
                                             freedom, cutoff / 2, context_of(request.options))) {
    const TiltFit fit = fit_homography(on_some, grown(start, some, pair, freedom, 2 * cutoff),
                                       freedom, {.cutoff = cutoff}, {6, 1e-5 * freedom.radius});
    best = fit.score < best.score && freedom.allows_scale(fit.homography) ? fit : best;
  }
  const Association on_all = associate_in_scene(points, pair.moving, pair.fixed, false, 0);
  TiltSolution solution{
      fit_down_to_noise(on_all, best.homography, freedom, cutoff, 1e-6 * cutoff).homography};

  const Contour moved(solution.homography * pair.moving.shape(), {});
  const Homography back = solution.homography.inverse();
  solution.seen.emplace();
  for (const Correspondence& partner : partners_within_noise({moved, pair.fixed}, cutoff)) {
    (*solution.seen)[0].points.push_back(partner.sample.point);
    (*solution.seen)[1].points.push_back(partner.point);
    solution.incidences.push_back({back * partner.sample.point, partner.point});
  }
  solution.coverage =
      static_cast<double>(solution.incidences.size()) / static_cast<double>(points.size());
  return solution;
}

}  // namespace

TiltSolution match_tilted_partial(const Request& request, const TiltFreedom& freedom) {
  TiltFreedom bounded = freedom;
  bounded.freedom = partial_freedom(request);
  TiltSolution solution = request.regular.moving.length() > 0
                              ? match_tilted_outlines(request, bounded)
                              : match_tilted_points(request, bounded);
  const Pair& whole = request.regular;
  if (solution.seen && solution.coverage > 0 && whole.metric != Metric::rms) {
    Shape& moved = (*solution.seen)[0];
    const Contour moving_seen(solution.homography.inverse() * moved, {});
    const Contour fixed_seen((*solution.seen)[1], {});
    solution.homography = finish_tilt({whole.moving, whole.fixed, whole.metric, false, whole.kernel,
                                       moving_seen, fixed_seen},
                                      solution.homography, bounded)
                              .homography;
    moved = solution.homography * moving_seen.shape();
  }
  return solution;
}

}  // namespace contourmatch::detail
