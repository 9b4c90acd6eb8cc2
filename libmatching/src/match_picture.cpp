// A partial match in a picture that no silhouette sums up.
#include "detect.hpp"
#include "options.hpp"
#include "pictures.hpp"
#include "refine/refiner.hpp"
#include "refine/tilted_icp.hpp"
#include "scene/model_data.hpp"
#include "shape/silhouette.hpp"
#include "tilted.hpp"

namespace contourmatch {
namespace detail {
namespace {

/// A silhouette that shows so much of the part is the part. Half as much will do at an rms, in
/// radii, that chance does not reach.
constexpr double sure_coverage = 0.9;
constexpr double exact_fit = 0.003;
/// The two methods count what is seen in different ways, which differ by less than this.
constexpr double coverage_margin = 0.1;
/// Clutter has no size to take the scale from.
constexpr Range searched_scales{0.5, 2};

/// The runs of the seen edgels: in the model's frame, and where the picture has them.
std::array<Shape, 2> seen_runs(std::span<const Correspondence> seen) {
  std::array<Shape, 2> runs;
  for (std::size_t i = 0; i < seen.size(); ++i) {
    const Sample& sample = seen[i].sample;
    if (i == 0 || sample.path != seen[i - 1].sample.path ||
        sample.segment != seen[i - 1].sample.segment + 1) {
      runs[0].chains.emplace_back();
      runs[1].chains.emplace_back();
    }
    runs[0].chains.back().push_back(sample.point);
    runs[1].chains.back().push_back(seen[i].point);
  }
  for (Shape& shape : runs) {
    std::erase_if(shape.chains, [](const Path& run) { return run.size() < 2; });
  }
  return runs;
}

/// The match that the best instance among a picture's edges gives, if there is one.
std::optional<PictureMatch> match_edges(const Model& model, const Picture& picture,
                                        const MatchOptions& options) {
  Freedom freedom = freedom_of(options.motion, options.mirror);
  freedom.angle = options.angle_range ? allowed_angles(options.angle_range) : freedom.angle;
  freedom.scale = freedom.scales() ? searched_scales : freedom.scale;
  const Detecting detecting{
      .search = {freedom},
      .guesses = options.guess ? std::vector{*options.guess} : std::vector<Guess>(),
      .pick = options.pick.value_or(Internals::of(model).exact().origin()),
      .motion = options.motion};
  const std::unique_ptr<Scene> scene = pixel_scene(Internals::of(picture));
  std::vector<Hypothesis> found =
      detect({&model, 1}, *scene, detecting, context_of(options)).accepted;
  if (found.empty()) {
    return std::nullopt;
  }
  Hypothesis& likeliest = *std::ranges::max_element(found, {}, &Hypothesis::log_odds);
  Located& best = likeliest.located;
  if (options.guess) {
    likeliest.locator->resolve_ties(best, radians(options.guess->angle_deg));
  }
  const Point origin = likeliest.locator->model_origin();
  const Point pick = *detecting.pick - origin;
  auto [own, other] = seen_runs(best.correspondences);
  if (own.empty()) {
    return std::nullopt;
  }
  const Contour moving(Pose{.tx = origin.x, .ty = origin.y} * own, origin);
  const Contour fixed(other, {});
  const Pair pair{moving, fixed, options.metric, false, options.kernel};
  if (best.tilt) {
    const TiltFreedom tilts{options.motion, freedom, moving.radius(), one_view_ratio};
    const Homography homography = options.metric == Metric::rms
                                      ? best.tilt->homography
                                      : finish_tilt(pair, best.tilt->homography, tilts).homography;
    const TiltSolution solution{.homography = homography,
                                .ties = best.tilt_ties,
                                .incidences = best.tilt->seen(),
                                .coverage = best.inliers.coverage};
    return PictureMatch{report({pair, pair, freedom, options}, solution, tilts, pick),
                        std::move(other)};
  }
  Placement placement = best.candidate.placement;
  if (options.metric != Metric::rms) {
    placement = Refiner(pair, freedom).finish(placement).placement;
  }
  Solution solution{
      placement,      measure(pair, placement), {}, best.inliers.coverage, std::move(best.ties),
      best.free_pivot};
  return PictureMatch{report({pair, pair, freedom, options}, solution, pick), std::move(other)};
}

/// Whether a search by edges may improve on this match of the silhouettes.
bool may_be_cluttered(const Model& moving, const Match& by_outline, const MatchOptions& options) {
  const bool is_exact = by_outline.rms < exact_fit * moving.radius() * by_outline.pose.scale();
  return options.partial && !options.hull && options.motion != Motion::line &&
         by_outline.stop != Stop::cancelled &&
         by_outline.coverage < (is_exact ? sure_coverage / 2 : sure_coverage);
}

/// The match that a search by edges gives, if it is the better one.
std::optional<PictureMatch> match_by_edges(const Model& moving, const Picture& fixed,
                                           const MatchOptions& options,
                                           const Match& by_outline) try {
  std::optional<PictureMatch> found = match_edges(moving, fixed, options);
  const bool is_better = found && found->match.coverage > by_outline.coverage + coverage_margin;
  return is_better ? found : std::nullopt;
} catch (const Cancellation&) {
  return std::nullopt;
}

}  // namespace

PictureMatch match_in_picture(const Model& moving, const std::function<Model()>& taught,
                              const Model& fixed, const Picture& picture,
                              const MatchOptions& options) {
  Match by_outline = match(moving, fixed, options);
  if (may_be_cluttered(moving, by_outline, options)) {
    if (auto by_edges = match_by_edges(taught(), picture, options, by_outline)) {
      return std::move(*by_edges);
    }
  }
  return {std::move(by_outline), std::nullopt};
}

}  // namespace detail

Match match(const Model& moving, const Picture& fixed, const MatchOptions& options) {
  Shape silhouette = Internals::of(fixed).silhouette().shape;
  if (silhouette.empty()) {
    throw InputError("the fixed picture is blank, or holds only specks");
  }
  detail::validate_for_matching(silhouette, "the fixed shape");
  const auto taught = [&] { return moving; };
  return detail::match_in_picture(moving, taught, Model(std::move(silhouette)), fixed, options)
      .match;
}

}  // namespace contourmatch
