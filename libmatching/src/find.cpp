#include "contourmatch/find.hpp"

#include <algorithm>

#include "detect.hpp"
#include "find_doubts.hpp"
#include "options.hpp"
#include "pictures.hpp"
#include "refine/covariance.hpp"
#include "refine/tilt_covariance.hpp"
#include "refine/tilted_icp.hpp"
#include "scene/model_data.hpp"
#include "shape/silhouette.hpp"
#include "support/parallel.hpp"
#include "tracking.hpp"

namespace contourmatch {
namespace detail {
namespace {

constexpr double widest_scale_range = 100;
/// A tilt brings some of a scene nearer to the camera, and takes some farther.
constexpr Range tilted_scales{0.8, 1.25};

Freedom validated_freedom(const FindOptions& options) {
  refuse_if(!(options.min_coverage > 0 && options.min_coverage <= 1),
            "`min_coverage` must be above 0 and at most 1");
  refuse_if(options.edge_tolerance &&
                !(*options.edge_tolerance > 0 && *options.edge_tolerance < infinity),
            "`edge_tolerance` must be a positive distance");
  refuse_if(options.max_count && *options.max_count < 1, "`max_count` must be at least 1");
  refuse_if(options.motion != Motion::rigid && !is_tilted(options.motion),
            "`motion` must be rigid, affine or perspective; `scale_range` and `angle_range` give "
            "the others");
  const Range scale =
      options.scale_range.value_or(is_tilted(options.motion) ? tilted_scales : Range{1, 1});
  refuse_if(
      !(scale.low > 0 && scale.low <= scale.high && scale.high / scale.low <= widest_scale_range),
      "`scale_range` needs two positive factors, the lower first, within 100 times each other");
  refuse_if(options.min_score && !(*options.min_score >= 0 && *options.min_score < 1),
            "`min_score` must be at least 0 and under 1");
  refuse_if(options.time_limit && !(*options.time_limit > 0),
            "`time_limit` must be a positive number of seconds");
  validate_threads(options.threads);
  validate_point(options.pick, "pick");
  std::ranges::for_each(guesses_of(options), validate_guess);
  return {.angle = allowed_angles(options.angle_range), .scale = scale, .mirror = options.mirror};
}

Detecting detecting_of(std::span<const Model> models, const FindOptions& options) {
  const Freedom freedom = validated_freedom(options);
  refuse_if(models.empty(), "there is no model to find");
  for (const Model& model : models) {
    if (Internals::of(model).regular().length() == 0) {
      throw InputError("the model has only points, and finding it needs edges to go by");
    }
  }
  const std::optional<double> score = options.min_score;
  return {{freedom, options.edge_tolerance, options.polarity},
          {options.min_coverage,
           score ? std::log(*score / (1 - *score)) : least_log_odds_at(options.min_coverage)},
          options.same_colour,
          guesses_of(options),
          options.pick,
          true,
          options.motion};
}

/// A backlight shows none of a part's inner edges, and a cut-out does not say what lies round it.
/// So where nothing was found, the clear silhouettes are sought as drawings, and must be whole.
Explanation detect_silhouettes(std::span<const Model> models, Scene& scene, Detecting detecting,
                               bool only_cut_outs, const Context& context) {
  constexpr double whole = 0.9;
  std::vector<std::size_t> numbers;
  std::vector<Model> outlined;
  for (std::size_t number = 0; number < models.size(); ++number) {
    const std::optional<Appearance>& taught = Internals::of(models[number]).taught;
    if (taught && !taught->edges.empty() &&
        (taught->is_cut_out ||
         (!only_cut_outs && taught->has_clear_silhouette && !taught->is_plain_silhouette))) {
      numbers.push_back(number);
      outlined.push_back(models[number]);
    }
  }
  detecting.search.by_silhouette = true;
  detecting.least.coverage = std::max(detecting.least.coverage, whole);
  Explanation explanation{detect(outlined, scene, detecting, context).accepted};
  for (Hypothesis& hypothesis : explanation.accepted) {
    hypothesis.model = numbers[hypothesis.model];
  }
  return explanation;
}

Detection detection_of(const Hypothesis& hypothesis, Point pick, const Freedom& freedom,
                       Warnings& doubts) {
  const Locator& locator = *hypothesis.locator;
  const Located& located = hypothesis.located;
  const Placement& placement = located.candidate.placement;
  const auto in_world = [&](const Placement& one) {
    return world_pose(one, locator.model_origin(), locator.scene_origin());
  };
  const std::vector<Correspondence> seen = locator.correspondences(located);
  Detection detection{{in_world(placement), position_of(hypothesis, pick),
                       covariance_of(seen, placement, freedom, locator.radius() * placement.scale,
                                     pick - locator.model_origin(), located.free_pivot),
                       located.inliers.coverage, located.inliers.rms},
                      hypothesis.model,
                      score_of(hypothesis.log_odds)};
  std::ranges::transform(located.ties, std::back_inserter(detection.ties), in_world);
  doubt_instance(hypothesis, seen, detection.position, doubts);
  return detection;
}

Detection tilted_detection_of(const Hypothesis& hypothesis, Point pick, Point centre, Motion motion,
                              Warnings& doubts) {
  const Locator& locator = *hypothesis.locator;
  const Located& located = hypothesis.located;
  const auto in_world = [&](const Homography& one) {
    return world_homography(one, locator.model_origin(), locator.scene_origin());
  };
  const PolishedTilt& tilt = *located.tilt;
  const Incidences seen = tilt.seen();
  const TiltFreedom freedom{.motion = motion, .radius = locator.radius()};
  const Homography homography = in_world(tilt.homography);
  Detection detection{
      {homography.tangent_at(centre), position_of(hypothesis, pick),
       tilt_covariance(seen, tilt.homography, freedom, pick - locator.model_origin()),
       located.inliers.coverage, tilt.rms(), homography},
      hypothesis.model,
      score_of(hypothesis.log_odds)};
  for (const Homography& tie : located.tilt_ties) {
    detection.ties.push_back(in_world(tie).tangent_at(centre));
  }
  doubt_tilted_instance(hypothesis, is_loosely_held(seen, tilt.homography, freedom),
                        detection.position, doubts);
  return detection;
}

std::vector<Judged> judged_in(const Explanation& explanation) {
  std::vector<Judged> judged;
  for (const auto* list : {&explanation.accepted, &explanation.rejected}) {
    for (const Hypothesis& one : *list) {
      const Pose pose = world_pose(one.located.candidate.placement, one.locator->model_origin(),
                                   one.locator->scene_origin());
      judged.push_back({one.model, pose, one.terms, list == &explanation.accepted});
    }
  }
  return judged;
}

/// The method, for outlines and pixels alike.
Finding search_scene(std::span<const Model> models, Scene& scene, const Detecting& detecting,
                     const FindOptions& options, bool in_pixels, bool explains_miss,
                     const Context& context) {
  Finding finding;
  Explanation explanation = detect(models, scene, detecting, context);
  finding.judged = judged_in(explanation);
  std::vector<Hypothesis>& accepted = explanation.accepted;
  if (accepted.empty() && in_pixels && !options.same_colour) {
    accepted =
        detect_silhouettes(models, scene, detecting, options.method == Method::edges, context)
            .accepted;
    const auto is_backlit = [&](const Hypothesis& one) {
      return !Internals::of(models[one.model]).taught->is_cut_out;
    };
    if (std::ranges::any_of(accepted, is_backlit)) {
      finding.doubts.push_back(silhouette_only());
    }
  }
  std::ranges::stable_sort(accepted, std::greater(), &Hypothesis::log_odds);
  if (options.max_count && std::ssize(accepted) > *options.max_count) {
    accepted.resize(*options.max_count);
  }
  for (const Hypothesis& hypothesis : accepted) {
    const Point centre = models[hypothesis.model].centre();
    const Point pick = options.pick.value_or(centre);
    finding.matches.push_back(
        hypothesis.located.tilt
            ? tilted_detection_of(hypothesis, pick, centre, options.motion, finding.doubts)
            : detection_of(hypothesis, pick, detecting.search.freedom, finding.doubts));
  }
  if (context.ran_out_of_time()) {
    finding.stop = Stop::time_limit;
    finding.doubts.push_back(out_of_time());
  } else if (accepted.empty() && explains_miss) {
    finding.doubts.push_back(
        explain_miss(models, scene, detecting, std::move(explanation.rejected), context));
  }
  return finding;
}

template <typename Where>
Detections find_and_warn(std::span<const Model> models, const Where& scene,
                         const FindOptions& options) {
  Finding finding = find_in(models, scene, options, static_cast<bool>(options.warn));
  if (options.warn) {
    std::ranges::for_each(texts_of(finding.doubts), options.warn);
  }
  return {std::move(finding.matches), finding.stop, finding.tracked};
}

std::vector<Instance> instances_of(const Detections& found) {
  return {found.matches.begin(), found.matches.end()};
}

}  // namespace

Finding find_in(std::span<const Model> models, const Shape& scene, const FindOptions& options,
                bool explains_miss) try {
  const Detecting detecting = detecting_of(models, options);
  refuse_if(options.method == Method::edges, "`method` edges needs a picture as the scene");
  const Context context(options.threads, options.monitor, options.time_limit);
  return search_scene(models, *outline_scene(scene), detecting, options, false, explains_miss,
                      context);
} catch (const Cancellation&) {
  return {{.stop = Stop::cancelled}};
}

Finding find_in(std::span<const Model> models, const Picture& scene, const FindOptions& options,
                bool explains_miss) {
  const Detecting detecting = detecting_of(models, options);
  const Context context(options.threads, options.monitor, options.time_limit);
  const Picture::Data& picture = Internals::of(scene);
  const bool in_pixels = options.method != Method::outline;
  const Silhouette silhouettes = in_pixels ? Silhouette() : picture.silhouettes();
  Finding finding;
  try {
    if (auto parts = parts_to_track(models, options);
        options.track && in_pixels && !parts.empty()) {
      finding = search_scene(models, *tracked_scene(picture, std::move(parts)), detecting, options,
                             in_pixels, false, context);
      if (continue_tracks(*options.track, finding) || context.ran_out_of_time()) {
        return finding;
      }
    }
    finding =
        search_scene(models, *(in_pixels ? pixel_scene(picture) : outline_scene(silhouettes.shape)),
                     detecting, options, in_pixels, explains_miss, context);
  } catch (const Cancellation&) {
    finding = {{.stop = Stop::cancelled}};
  }
  finding.doubts.insert(finding.doubts.begin(), silhouettes.warnings.begin(),
                        silhouettes.warnings.end());
  return finding;
}

}  // namespace detail

Detections find_all(std::span<const Model> models, const Shape& scene, const FindOptions& options) {
  return detail::find_and_warn(models, scene, options);
}

Detections find_all(std::span<const Model> models, const Picture& scene,
                    const FindOptions& options) {
  return detail::find_and_warn(models, scene, options);
}

std::vector<Instance> find(const Model& model, const Shape& scene, const FindOptions& options) {
  return detail::instances_of(find_all({&model, 1}, scene, options));
}

std::vector<Instance> find(const Model& model, const Picture& scene, const FindOptions& options) {
  return detail::instances_of(find_all({&model, 1}, scene, options));
}

}  // namespace contourmatch
