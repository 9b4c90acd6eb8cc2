// The whole match under a tilt, and the report of any tilted match.
#include "tilted.hpp"

#include "propose/tilted_starts.hpp"
#include "refine/tilt_covariance.hpp"
#include "refine/tilted_icp.hpp"
#include "refine/tracker.hpp"
#include "shape/traversal.hpp"
#include "symmetry/preference.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t rough_tilt_samples = 32;
constexpr std::size_t closer_tilt_samples = 96;
/// In radii: a rough score that leaves no better fit to be sought.
constexpr double settled_tilt = 0.006;
/// In radii: a final score above a picture's noise, which a feature left unmatched may explain.
constexpr double doubtful_tilt = 0.001;
/// In radii: homographies this near are one.
constexpr double same_tilt = 0.03;

/// The rough cost has all the points of a set, since a few would each find some other partner.
Association rough_association(const Pair& pair) {
  return associate_both_ways({pair.moving, pair.fixed},
                             pair.moving.length() > 0 ? rough_tilt_samples : closer_tilt_samples);
}

void add_rough_fits(const Association& associate, std::span<const Homography> starts,
                    const TiltFreedom& freedom, std::vector<TiltFit>& fits) {
  for (const Homography& start : starts) {
    fits.push_back(fit_homography(associate, start, freedom, {}, {10, 0.003 * freedom.radius}));
  }
  std::ranges::stable_sort(fits, {}, &TiltFit::score);
}

/// Keeps each fit once, of those that the stage's cost cannot tell from the first.
void keep_tilt_contenders(std::vector<TiltFit>& fits, const Pair& pair, double resolution) {
  constexpr double ratio = 1.5;
  constexpr std::size_t most_unlike = 4;  // Like shapes keep every near-tie.
  std::ranges::stable_sort(fits, {}, &TiltFit::score);
  const double limit = std::hypot(ratio * fits[0].score, resolution * pair.size());
  const std::size_t most = is_poor({{}, fits[0].score}, pair) ? most_unlike : fits.size();
  std::vector<TiltFit> kept;
  for (const TiltFit& fit : fits) {
    if (kept.empty() || (fit.score <= limit && kept.size() < most &&
                         std::ranges::none_of(kept, [&](const TiltFit& other) {
                           return are_alike(fit.homography, other.homography, pair.moving.radius(),
                                            same_tilt * pair.size());
                         }))) {
      kept.push_back(fit);
    }
  }
  fits = std::move(kept);
}

/// The local optima that may be the best, on a few points, the best first.
std::vector<TiltFit> tilt_contenders(const Pair& pair, const TiltFreedom& freedom,
                                     const std::optional<Placement>& guess) {
  const WhitenedPair whitened(pair);
  const Association rough = rough_association(pair);
  std::vector<Homography> starts = whitened.likely_starts(freedom.freedom);
  if (guess) {
    starts.push_back(Homography::from(guess->pose()));
  }
  if (pair.moving.length() == 0 && pair.moving.hull().vertices().size() > 2) {
    // Points have a minimum at every step along themselves, and their hulls have none.
    const Contour moving(Shape::from_ring(pair.moving.hull().vertices()), {});
    const Contour fixed(Shape::from_ring(pair.fixed.hull().vertices()), {});
    for (const TiltFit& fit : tilt_contenders({moving, fixed}, freedom, guess)) {
      starts.push_back(fit.homography);
    }
  }
  std::vector<TiltFit> fits;
  add_rough_fits(rough, starts, freedom, fits);
  keep_tilt_contenders(fits, pair, settled_tilt);
  // Perspective moves the valleys of a shape that nearly fits itself, and may hide some.
  if (fits[0].score > settled_tilt * pair.size() || fits.size() > 2) {
    add_rough_fits(rough, whitened.spread_starts(freedom), freedom, fits);
    keep_tilt_contenders(fits, pair, settled_tilt);
  }
  if (fits.size() > 1) {
    const Association closer = associate_both_ways({pair.moving, pair.fixed}, closer_tilt_samples);
    for (TiltFit& fit : fits) {
      fit = fit_homography(closer, fit.homography, freedom, {}, {10, 3e-4 * freedom.radius});
    }
    keep_tilt_contenders(fits, pair, settled_tilt / 3);
  }
  return fits;
}

/// Keeps those that fit as well as the first, in order of preference: without a guess the least
/// distorted, and among those as for any match.
void keep_tilt_ties(std::vector<TiltFit>& fits, const Request& request, double radius) {
  constexpr double same_distortion = 0.02;
  const double limit = std::hypot(fits[0].score, tilt_slack(request.regular, fits[0]));
  std::erase_if(fits, [&](const TiltFit& fit) { return fit.score > limit; });
  const auto distortion = [&](const TiltFit& fit) { return distortion_of(fit.homography, radius); };
  const double least = distortion(std::ranges::min(fits, {}, distortion));
  std::ranges::stable_sort(fits, {}, [&](const TiltFit& fit) {
    const auto [mirrored, turn] =
        preference(nearest_placement(fit.homography), request.guessed_angle().value_or(0));
    return std::tuple(mirrored,
                      request.guess ? 0 : std::max(distortion(fit), least + same_distortion), turn);
  });
}

/// A shape that nearly fits itself, as a gear does, has many turns that give the right tilt. With
/// that undone, the rigid search tells them apart by their fine features, and lists the ties.
std::vector<Homography> rectified_twins(const Pair& pair, const Homography& homography,
                                        bool mirror) {
  Shape upright = pair.fixed.shape();
  const Homography back = homography.inverse();
  for_each_vertex(upright, [&](Point& vertex) { vertex = bounded_image(back, vertex); });
  const Point centre = centroid_of(upright);
  const Contour fixed(upright, centre, pair.fixed.noise() / area_scale(homography));
  const Pair rigid{pair.moving, fixed, pair.moving.length() > 0 ? Metric::rms : pair.metric};
  Solution solution = match_whole({rigid, rigid, {.mirror = mirror}, {}});
  solution.ties.push_back(solution.placement);
  std::vector<Homography> twins;
  for (Placement twin : solution.ties) {
    twin.shift += centre;
    twins.push_back(homography * Homography::from(twin.pose()));
  }
  return twins;
}

/// The best of a motion, and those that tie with it.
std::vector<TiltFit> best_tilts(const Request& request, const TiltFreedom& freedom) {
  const Pair& pair = request.regular;
  std::vector<TiltFit> fits = tilt_contenders(pair, freedom, request.guess);
  const bool is_ambiguous = fits.size() > 1;
  for (TiltFit& fit : fits) {
    fit = finish_tilt(pair, fit.homography, freedom);
  }
  keep_tilt_contenders(fits, pair, 1);
  // The tilt that a wrong turn gives is a little off, so a second round may still gain.
  for (double before = infinity;
       fits[0].score < before / 2 && !is_poor({{}, fits[0].score}, pair) &&
       (fits[0].score > doubtful_tilt * pair.size() || (is_ambiguous && before == infinity));) {
    before = fits[0].score;
    for (const Homography& twin :
         rectified_twins(pair, fits[0].homography, freedom.freedom.mirror)) {
      if (std::ranges::none_of(fits, [&](const TiltFit& fit) {
            return are_alike(twin, fit.homography, freedom.radius, same_tilt * pair.size());
          })) {
        fits.push_back(finish_tilt(pair, twin, freedom));
      }
    }
    keep_tilt_contenders(fits, pair, 1);
  }
  keep_tilt_ties(fits, request, freedom.radius);
  return fits;
}

/// The same for a similarity, by the rigid search.
std::vector<TiltFit> best_similarities(const Request& request, const TiltFreedom& freedom) {
  const Solution solution = match_whole(request);
  std::vector<TiltFit> fits{
      finish_tilt(request.regular, Homography::from(solution.placement.pose()), freedom)};
  for (const Placement& tie : solution.ties) {
    fits.push_back({Homography::from(tie.pose())});
  }
  return fits;
}

/// By how much a polygon of 32 sides or more, turned, misses itself. It stands for a curve.
double facet_slack(const Pair& pair) {
  constexpr double of_one_side = 3.5;  // In radii. It falls with the square of their count.
  const std::size_t sides =
      std::min(pair.moving.hull().vertices().size(), pair.fixed.hull().vertices().size());
  return of_one_side * pair.size() / std::pow(sides >= 32 && sides < 64 ? sides : 64, 2);
}

}  // namespace

TiltFit finish_tilt(const Pair& pair, const Homography& start, const TiltFreedom& freedom) {
  // As for a rigid match: a sample for every two edges, within these.
  constexpr std::size_t least_count = 320;
  constexpr std::size_t most_count = std::size_t{1} << 16U;
  // The norm of this power is within a few percent of the largest distance.
  constexpr int highest_power = 256;
  const std::size_t edges = std::max(pair.moving_seen.index().segments().size(),
                                     pair.fixed_seen.index().segments().size());
  const Association associate = associate_both_ways(
      pair, pair.metric == Metric::rms ? std::clamp(edges / 2, least_count, most_count)
                                       : std::max(2 * edges, least_count));
  // Noise leaves the pose open by about this share of the distances, and rounding by this of a
  // radius.
  const double resolution = std::max(0.005 * pair.moving.noise(), 1e-11 * freedom.radius);
  TiltFit fit = fit_homography(associate, start, freedom, {}, {20, resolution});
  for (int power = 4; pair.metric == Metric::hausdorff && power <= highest_power; power *= 4) {
    fit = fit_homography(associate, fit.homography, freedom, {.exponent = power}, {20, resolution});
  }
  return fit;
}

double tilt_slack(const Pair& pair, const TiltFit& fit) {
  // In radii: what coordinates written with a few decimals leave.
  constexpr double least_slack = 2e-5;
  // Noise changes a score that is all noise by up to a quarter, and sampling any score by 1%.
  constexpr double noise_share = 0.75;
  constexpr double sampling_share = 0.15;
  const double noise =
      pair.fixed.noise() + fit.homography.tangent_at({}).scale() * pair.moving.noise();
  return std::max(std::min(noise_share * fit.score, noise), sampling_share * fit.score) +
         least_slack * pair.size();
}

TiltSolution match_tilted_whole(const Request& request, const TiltFreedom& freedom) {
  const Pair& pair = request.regular;
  std::vector<TiltFit> fits = best_tilts(request, freedom);
  const double slack = std::max(
      tilt_slack(pair, fits[0]) * (is_poor({{}, fits[0].score}, pair) ? 0 : 1), facet_slack(pair));
  const Association associate = associate_both_ways({pair.moving, pair.fixed}, closer_tilt_samples);
  TiltSolution solution{.is_free =
                            leaves_motion_free(associate, fits[0].homography, freedom, {}, slack)};
  if (solution.is_free) {
    const double limit = std::hypot(fits[0].score, slack);
    if (auto simpler = best_similarities(request, freedom.with(Motion::similarity));
        simpler[0].score <= limit) {
      fits = std::move(simpler);
    } else if (freedom.motion == Motion::perspective) {
      simpler = best_tilts(request, freedom.with(Motion::affine));
      fits = simpler[0].score <= limit ? simpler : fits;
    }
    fits.resize(1);  // The others are only a few of a continuum.
  }
  solution.homography = fits[0].homography;
  std::transform(fits.begin() + 1, fits.end(), std::back_inserter(solution.ties),
                 std::mem_fn(&TiltFit::homography));
  constexpr std::size_t covariance_samples = 240;
  associate_in_scene(sample_with_normals(pair.moving.index(), covariance_samples), pair.moving,
                     pair.fixed, false,
                     trust_radius * pair.size())(solution.homography, solution.incidences);
  return solution;
}

Match report(const Request& request, const TiltSolution& solution, const TiltFreedom& freedom,
             Point pick) {
  const Pair& given = request.pair;
  const Contour moved(solution.homography * given.moving.shape(), {});
  std::optional<Contour> moved_seen;
  std::optional<Contour> fixed_seen;
  if (solution.seen && solution.coverage > 0) {
    moved_seen.emplace((*solution.seen)[0], Point{});
    fixed_seen.emplace((*solution.seen)[1], Point{});
  }
  const Pair placed{.moving = moved,
                    .fixed = given.fixed,
                    .metric = given.metric,
                    .moving_seen = moved_seen ? *moved_seen : moved,
                    .fixed_seen = fixed_seen ? *fixed_seen : given.fixed};
  Match result = measured(request, measure(placed, {}));
  const auto in_world = [&](const Homography& homography) {
    return world_homography(homography, given.moving.origin(), given.fixed.origin());
  };
  result.homography = in_world(solution.homography);
  result.pose = result.homography->tangent_at(given.moving.origin());
  if (!(solution.homography.depth_at(pick) > 0)) {
    throw OptionError("`pick` lies beyond the horizon of the fitted perspective");
  }
  result.position = solution.homography * pick + given.fixed.origin();
  result.covariance = tilt_covariance(solution.incidences, solution.homography, freedom, pick);
  result.coverage = solution.coverage;
  result.stop = solution.stop;
  for (const Homography& tie : solution.ties) {
    result.ties.push_back(in_world(tie).tangent_at(given.moving.origin()));
  }
  result.motion_free = solution.is_free;
  return result;
}

}  // namespace contourmatch::detail
