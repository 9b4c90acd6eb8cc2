#include "propose/tilted_starts.hpp"

#include "propose/hough_voting.hpp"
#include "propose/starts.hpp"
#include "refine/tilted_icp.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// The map that puts the hull's centroid at the origin, its long axis along x, and its second
/// moments at 1. A hull without area is only centred and scaled.
Pose whitening_of(const Contour& contour) {
  const double size = contour.radius();
  double area = 0;
  Point mean;
  Point squares;
  double product = 0;
  for_each_edge(contour.hull().vertices(), true, [&](Point start, Point end) {
    const Point a = start / size;
    const Point b = end / size;
    const double twice = cross(a, b);
    area += twice / 2;
    mean += twice / 6 * (a + b);
    squares +=
        twice / 12 * Point{a.x * a.x + a.x * b.x + b.x * b.x, a.y * a.y + a.y * b.y + b.y * b.y};
    product += twice / 24 * (2 * a.x * a.y + a.x * b.y + b.x * a.y + 2 * b.x * b.y);
  });
  constexpr double least_area = 1e-4;
  if (area < least_area) {
    return scaling(1 / contour.spread());
  }
  mean = mean / area;
  squares = squares / area - Point{mean.x * mean.x, mean.y * mean.y};
  const Point doubled{(squares.x - squares.y) / 2, product / area - mean.x * mean.y};
  const double middle = (squares.x + squares.y) / 2;
  const Placement axes{.angle = -std::atan2(doubled.y, doubled.x) / 2, .scale = 1 / size};
  return Pose{.xx = 1 / std::sqrt(middle + norm(doubled)),
              .yy = 1 / std::sqrt(middle - norm(doubled))} *
         axes.pinned(size * mean, {}).pose();
}

/// A few samples are refined with these cut-offs, in radii, from what the votes of the nearest view
/// leave open down towards the tolerance.
constexpr std::array voted_cutoffs{0.2, 0.1, 0.05};

TiltCandidate approached(TiltCandidate candidate, std::span<const Sample> samples,
                         const Contour& model, const Contour& scene, const TiltFreedom& freedom,
                         const std::function<double(double)>& tolerance) {
  const double scale = candidate.homography.tangent_at({}).scale();
  const Association associate =
      associate_in_scene(samples, model, scene, candidate.inverted, tolerance(scale));
  for (const double share : voted_cutoffs) {
    const double cutoff = std::max(share * scale * freedom.radius, 2 * tolerance(scale));
    const TiltFit fit =
        fit_homography(associate, candidate.homography,
                       share == voted_cutoffs[0] ? freedom.with(Motion::affine) : freedom,
                       {.cutoff = cutoff}, {5, cutoff / scale / 30});
    candidate.homography = fit.homography;
    candidate.support = 1 - 3 * std::pow(fit.score / cutoff, 2);
  }
  return candidate;
}

}  // namespace

WhitenedPair::WhitenedPair(const Pair& pair)
    : pair_(pair), whitenings_{whitening_of(pair.moving), whitening_of(pair.fixed)} {}

Homography WhitenedPair::unwhitened(const Placement& placement) const {
  return Homography::from(whitenings_[1].inverse() * placement.pose() * whitenings_[0]);
}

std::vector<Homography> WhitenedPair::likely_starts(const Freedom& freedom) const {
  constexpr std::size_t least_valleys = 3;
  constexpr std::size_t most_valleys = 64;
  const Contour moving(whitenings_[0] * pair_.moving.shape(), {});
  const Contour fixed(whitenings_[1] * pair_.fixed.shape(), {});
  std::vector<Homography> starts;
  // With only some turns allowed, the valley among them need not be a deep one.
  for (const Fit& valley :
       sweep_starts({moving, fixed}, {.mirror = freedom.mirror},
                    freedom.turns_freely() ? least_valleys : most_valleys, most_valleys)) {
    starts.push_back(unwhitened(valley.placement));
  }
  return starts;
}

std::vector<Homography> WhitenedPair::spread_starts(const TiltFreedom& freedom) const {
  constexpr int turns = 24;
  // Of the whitened radius, which is about 2. A view from four radii has this much at 45 degrees.
  constexpr double depth_slope = 0.09;
  const int leans = freedom.motion == Motion::perspective ? 3 : 0;
  std::vector<Homography> starts;
  for (const bool mirrored : freedom.freedom.handedness()) {
    for (int turn = 0; turn < turns; ++turn) {
      const Placement placement{.angle = 2 * pi * turn / turns, .mirrored = mirrored};
      starts.push_back(unwhitened(placement));
      for (int lean = 0; lean < leans; ++lean) {
        const Point slope = turned({depth_slope, 0}, 2 * pi * (lean + turn / 2.0) / leans);
        // The shift keeps the centroid, which the near side would draw its way.
        const Homography leaning{
            {{{1, 0, 4 * slope.x}, {0, 1, 4 * slope.y}, {slope.x, slope.y, 1}}}};
        starts.push_back(Homography::from(whitenings_[1].inverse() * placement.pose()) * leaning *
                         Homography::from(whitenings_[0]));
      }
    }
  }
  return starts;
}

std::vector<TiltCandidate> vote_for_tilts(const Contour& model, const Contour& scene,
                                          const TiltFreedom& freedom, bool may_invert,
                                          std::span<const Placement> guesses,
                                          const std::function<double(double)>& tolerance,
                                          const Context& context) {
  constexpr std::size_t sample_count = 64;
  // For each view: some for any scene, and more for each model's length of its outlines.
  constexpr double least_tilts = 12;
  constexpr double tilts_per_model = 4;
  const std::vector<Sample> samples = scattered<Sample>(model.samples(), sample_count);
  std::vector<TiltCandidate> found;
  for (const Pose& view : simulated_views()) {
    const Contour viewed(view * model.shape(), {}, model.noise());
    const Freedom in_view = freedom_in_view(freedom.freedom, view);
    std::vector<Candidate> votes =
        vote_for_poses(PointPairTable(viewed), viewed.radius(), scene, in_view, context);
    std::erase_if(votes, [&](const Candidate& one) { return one.inverted && !may_invert; });
    const double wanted =
        least_tilts + tilts_per_model * scene.length() / (viewed.length() * in_view.scale.low);
    votes.resize(static_cast<std::size_t>(std::min(static_cast<double>(votes.size()), wanted)));
    for (const Placement& guess : guesses) {
      votes.push_back({in_view.clamp(guess)});
    }
    for (std::size_t i = 0; i < votes.size() && !context.is_out_of_time(); ++i) {
      const TiltCandidate candidate =
          approached({Homography::from(votes[i].placement.pose() * view), votes[i].inverted},
                     samples, model, scene, freedom, tolerance);
      if (freedom.allows_scale(candidate.homography)) {
        found.push_back(candidate);
      }
    }
  }
  return distinct_tilts(std::move(found), freedom.radius, tolerance);
}

std::vector<TiltCandidate> distinct_tilts(std::vector<TiltCandidate> candidates, double radius,
                                          const std::function<double(double)>& tolerance) {
  std::ranges::stable_sort(candidates, std::greater(), &TiltCandidate::support);
  std::vector<TiltCandidate> kept;
  for (const TiltCandidate& candidate : candidates) {
    const double same = 2 * tolerance(area_scale(candidate.homography));
    if (std::ranges::none_of(kept, [&](const TiltCandidate& other) {
          return are_alike(candidate.homography, other.homography, radius, same);
        })) {
      kept.push_back(candidate);
    }
  }
  return kept;
}

}  // namespace contourmatch::detail
