#include "contourmatch/find.hpp"

#include <algorithm>

#include "edge_locator.hpp"
#include "edge_pairs.hpp"
#include "figure.hpp"
#include "options.hpp"
#include "outline_locator.hpp"
#include "pictures.hpp"
#include "refine/covariance.hpp"
#include "shape/silhouette.hpp"
#include "support/parallel.hpp"

namespace contourmatch {
namespace detail {
namespace {

constexpr double widest_scale_range = 100;
/// Any clutter shows this share of a model.
constexpr double least_near_miss = 0.25;

Freedom validated_freedom(const FindOptions& options) {
  refuse_if(!(options.min_coverage > 0 && options.min_coverage <= 1),
            "`min_coverage` must be above 0 and at most 1");
  refuse_if(options.edge_tolerance &&
                !(*options.edge_tolerance > 0 && *options.edge_tolerance < infinity),
            "`edge_tolerance` must be a positive distance");
  refuse_if(options.max_count && *options.max_count < 1, "`max_count` must be at least 1");
  const Range scale = options.scale_range.value_or(Range{1, 1});
  refuse_if(
      !(scale.low > 0 && scale.low <= scale.high && scale.high / scale.low <= widest_scale_range),
      "`scale_range` needs two positive factors, the lower first, within 100 times each other");
  validate_threads(options.threads);
  validate_point(options.pick, "pick");
  std::ranges::for_each(options.guesses, validate_guess);
  return {.angle = allowed_angles(options.angle_range), .scale = scale, .mirror = options.mirror};
}

/// The instances that one or more searches of a scene have found, or else the nearest miss.
class Finder {
 public:
  Finder(const Model& model, const FindOptions& options)
      : model_(model),
        options_(options),
        context_(options.threads, options.monitor),
        freedom_(validated_freedom(options)),
        pick_(options.pick.value_or(model.centre())) {
    if (Internals::of(model).regular().length() == 0) {
      throw InputError("the model has only points, and finding it needs edges to go by");
    }
  }

  void search_outlines(const Shape& scene, Strictness strictness) {
    if (scene.empty()) {
      return;
    }
    validate_for_matching(scene, "the scene");
    const auto [regular, noise] = regularise(scene);
    const Shape& edges = regular ? *regular : scene;
    auto outline = std::make_unique<const Contour>(edges, centroid_of(edges), noise);
    if (outline->length() > 0) {
      auto locator = std::make_unique<const OutlineLocator>(model_, *outline, freedom_,
                                                            options_.edge_tolerance, strictness);
      collect(*locator);
      outlines_.push_back(std::move(outline));
      miss_locators_.push_back(std::move(locator));
    }
  }

  /// The pair's pyramid must last until `conclude` has returned.
  void search_edges(const EdgePair& pair) {
    const auto down_to = [&](double coverage) {
      return std::make_unique<const EdgeLocator>(
          pair, EdgeSearch{freedom_, options_.edge_tolerance, coverage});
    };
    collect(*down_to(options_.min_coverage));
    miss_locators_.push_back(down_to(std::min(options_.min_coverage, least_near_miss)));
  }

  /// Whether a part is found whose edges are exact but not all there, as in a heap. Others may then
  /// be too deeply buried for the search by edges.
  bool has_found_heap() const {
    constexpr double free_coverage = 0.9;
    const double exact = 0.004 * model_.radius();
    return std::ranges::any_of(found_, [&](const Found& found) {
      return found.instance.coverage < free_coverage &&
             found.instance.rms < exact * found.turn.scale;
    });
  }
  bool has_found() const { return !found_.empty(); }

  Finding conclude(Warnings doubts, bool explains_miss) const {
    std::vector<Instance> instances(found_.size());
    std::ranges::transform(found_, instances.begin(), &Found::instance);
    std::ranges::stable_sort(instances, {}, [](const Instance& instance) {
      return std::pair(-instance.coverage, instance.rms);
    });
    if (options_.max_count && std::ssize(instances) > *options_.max_count) {
      instances.resize(*options_.max_count);
    }
    if (instances.empty() && explains_miss) {
      doubts.push_back(describe(nearest_miss()));
    }
    return {std::move(instances), std::move(doubts)};
  }

 private:
  struct Found {
    Instance instance;
    Placement turn;  ///< Its shift means nothing, as each locator has frames of its own.
  };
  struct Miss {
    Point position;
    double coverage = 0;
    double credit = 0;
  };

  Point pick_in(const Locator& locator) const { return pick_ - locator.model().origin(); }

  Placement placed(const Locator& locator, const Placement& turn, Point position) const {
    return turn.pinned(pick_in(locator), position - locator.scene_origin());
  }

  Point position_of(const Locator& locator, const Placement& placement) const {
    return placement.pose() * pick_in(locator) + locator.scene_origin();
  }

  void collect(const Locator& locator) {
    const double scale = std::sqrt(freedom_.scale.low * freedom_.scale.high);
    std::vector<Placement> guesses;
    for (const Guess& guess : options_.guesses) {
      guesses.push_back(
          placed(locator, {.angle = radians(guess.angle_deg), .scale = scale}, guess.position));
    }
    Claims claims = locator.claims();
    for (const auto& [instance, turn] : found_) {
      // Inner edges and a silhouette may disagree a little on where a part lies.
      claims.add(placed(locator, turn, instance.position), 3 * locator.tolerance(turn));
    }
    const Contour& outline = locator.model();
    for (const Located& located :
         locate_all(locator, guesses, options_.min_coverage, claims, context_)) {
      const Placement& placement = located.candidate.placement;
      found_.push_back(
          {{world_pose(placement, outline.origin(), locator.scene_origin()),
            position_of(locator, placement),
            covariance_of(locator.correspondences(located), placement, freedom_,
                          outline.radius() * placement.scale, pick_in(locator), located.free_pivot),
            located.inliers.coverage, located.inliers.rms},
           placement});
    }
  }

  Miss nearest_miss() const {
    Miss nearest;
    for (const auto& locator : miss_locators_) {
      if (const std::optional<Located> best = locate_best(*locator, {}, context_)) {
        const Miss miss{position_of(*locator, best->candidate.placement), best->inliers.coverage,
                        locator->credit(*best, false)};
        nearest = miss.credit > nearest.credit ? miss : nearest;
      }
    }
    return nearest;
  }

  Warning describe(const Miss& miss) const {
    constexpr double least_worth_naming = 0.1;
    const std::string otherwise =
        "`scale_range`, `mirror` or `polarity` any would admit a part that differs in that way";
    if (miss.credit < least_worth_naming || miss.credit >= options_.min_coverage) {
      return {"nothing-resembles", "nothing resembles the model; " + otherwise};
    }
    // Another search may end a little elsewhere, so leave a margin.
    const double admitting = std::floor(20 * (miss.credit - 0.02)) / 20;
    const auto number = [](double value) { return figure(value, 5); };
    return {"near-miss",
            "the best candidate, at (" + number(miss.position.x) + ", " + number(miss.position.y) +
                "), shows " + number(std::floor(100 * miss.coverage)) + "% of the model" +
                (miss.coverage < options_.min_coverage ? "" : ", but differs from it elsewhere") +
                "; `min_coverage` " + number(admitting) + " would admit it, and " + otherwise};
  }

  const Model& model_;
  const FindOptions& options_;
  Context context_;
  Freedom freedom_;
  Point pick_;
  std::vector<Found> found_;
  std::vector<std::unique_ptr<const Contour>> outlines_;  ///< The locators refer to these.
  /// Each search leaves a locator here, to seek the nearest miss with if all of them fail.
  std::vector<std::unique_ptr<const Locator>> miss_locators_;
};

template <typename Scene>
std::vector<Instance> find_and_warn(const Model& model, const Scene& scene,
                                    const FindOptions& options) {
  Finding finding = find_in(model, scene, options, static_cast<bool>(options.warn));
  if (options.warn) {
    std::ranges::for_each(texts_of(finding.doubts), options.warn);
  }
  return std::move(finding.instances);
}

}  // namespace

Finding find_in(const Model& model, const Shape& scene, const FindOptions& options,
                bool explains_miss) try {
  Finder finder(model, options);
  refuse_if(options.method == Method::edges, "`method` edges needs a picture as the scene");
  finder.search_outlines(scene, {.may_invert = options.polarity != Polarity::same});
  return finder.conclude({}, explains_miss);
} catch (const Cancellation&) {
  return {};
}

Finding find_in(const Model& model, const Picture& scene, const FindOptions& options,
                bool explains_miss) try {
  ScenePyramids pyramids(scene);
  Finder finder(model, options);
  const Picture::Data& pixels = pyramids.pixels();
  const bool may_invert = options.polarity != Polarity::same;
  if (options.method == Method::outline) {
    Silhouette silhouettes = pixels.silhouettes();
    try {
      finder.search_outlines(silhouettes.shape, {.may_invert = may_invert});
      return finder.conclude(silhouettes.warnings, explains_miss);
    } catch (const Cancellation&) {
      return {.doubts = std::move(silhouettes.warnings)};
    }
  }
  for_each_edge_pair(model, pyramids, options.polarity.value_or(Polarity::same),
                     [&](const EdgePair& pair) {
                       finder.search_edges(pair);
                       return finder.has_found();
                     });
  Warnings doubts;
  const std::optional<Lesson>& lesson = Internals::of(model).taught;
  const bool is_plain = !lesson || lesson->is_plain_silhouette;
  if (options.method == Method::automatic && (!lesson || lesson->has_clear_silhouette) &&
      (!finder.has_found() || (is_plain && finder.has_found_heap()))) {
    if (const Silhouette silhouettes = pixels.silhouettes(); silhouettes.is_clear) {
      // The edges have found what is broken off, and turned down look-alikes, which must stay out.
      finder.search_outlines(silhouettes.shape, {.exposure_weight = 5, .may_invert = may_invert});
    }
    if (!is_plain && finder.has_found()) {
      doubts.emplace_back(
          "silhouette-only",
          "only the silhouette fits, and not the inner edges; it may be another part, which "
          "`method` edges would leave out");
    }
  }
  return finder.conclude(std::move(doubts), explains_miss);
} catch (const Cancellation&) {
  return {};
}

}  // namespace detail

std::vector<Instance> find(const Model& model, const Shape& scene, const FindOptions& options) {
  return detail::find_and_warn(model, scene, options);
}

std::vector<Instance> find(const Model& model, const Picture& scene, const FindOptions& options) {
  return detail::find_and_warn(model, scene, options);
}

}  // namespace contourmatch
