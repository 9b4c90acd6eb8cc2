// Every copy of one or many models in a scene, where parts touch, overlap, leave the frame and lie
// among others.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "contourmatch/match.hpp"

namespace contourmatch {

/// How a picture is searched.
enum class Method {
  automatic,  ///< By edges. If none fit, by each taught part's silhouette alone.
  edges,      ///< By the directions of gradients. Needs no silhouette, and uses inner edges too.
  outline,    ///< Among the silhouettes that a threshold gives.
};

enum class Polarity {
  same,  ///< Each edge has its lighter side where the model has it.
  any,   ///< Light and dark may swap, edge by edge.
};

/// An instance of one of several models.
struct Detection : Instance {
  std::size_t model = 0;  ///< Its place in the list.
  /// The chance that this is a copy of the model, from the evidence of the scene's edges and
  /// pixels. It means the same for every model.
  double score = 0;
  std::vector<Pose> ties;  ///< The other poses that fit as well, mirror images too.
};

struct Detections {
  std::vector<Detection> matches;  ///< In order of score.
  Stop stop = Stop::finished;
  int tracked = 0;  ///< How many frames in a row, up to this one, had no whole search.
};

struct FindOptions {
  double min_coverage = 0.5;  ///< The least share of the model's outline that must be seen.
  /// How far an edge of the scene may lie from the model's and still count as seen. By edges, the
  /// default is 3 to 5% of the model's radius, and at least 1.4 pixels. By outlines it is 1.5%, or
  /// the two outlines' noise if that is more, up to 6%.
  std::optional<double> edge_tolerance;
  std::optional<int> max_count;
  bool mirror = false;
  std::optional<Range> angle_range;  ///< In degrees.
  std::optional<Range> scale_range;  ///< By default the scale is exactly 1.
  std::optional<Point> pick;         ///< The point of the model that `position` follows.
  /// Where the parts lay in the last frame. A symmetric part near one keeps the turn nearest to it.
  std::vector<Guess> guesses;
  Method method = Method::automatic;
  /// By default the same, but a plain silhouette may be dark for light as a whole. A drawing has
  /// none.
  std::optional<Polarity> polarity;
  int threads = 0;  ///< The most threads to use; 0 for all. No result depends on it.
  /// Is told of a doubt. If nothing is found, a further search then says how near the best
  /// candidate came, and what would admit it.
  std::function<void(const std::string&)> warn;
  Monitor monitor;  ///< Its `done` starts again with each stage. A cancelled search finds nothing.
  bool explain_miss = false;  ///< Make that further search for a job's report, with no `warn`.
  /// The least `score`: by default 0.5, or less where `min_coverage` is under 0.5.
  std::optional<double> min_score;
  bool same_colour = false;          ///< Refuse a part of another colour, whatever its score.
  std::optional<double> time_limit;  ///< In seconds. What was found by then is returned.
  /// `rigid`; or `affine` or `perspective`, for flat parts that are tilted by up to 60 degrees.
  /// `scale_range` then bounds the larger stretch, and is 0.8 to 1.25 by default.
  Motion motion = Motion::rigid;
  /// What the same search found in the last frame. Each part is then sought only near its place.
  /// The whole picture is searched if one is lost or there was none, and at every tenth frame.
  std::optional<Detections> track;
};

/// Each instance once, best first. All the scene's outlines count, holes too; an empty scene has no
/// instance.
std::vector<Instance> find(const Model& model, const Shape& scene, const FindOptions& options = {});

/// The same in a picture, however cluttered. Shares of the model are then of its taught edges.
std::vector<Instance> find(const Model& model, const Picture& scene,
                           const FindOptions& options = {});

/// The instances of all the models, which compete for the scene: each edge and each pixel is
/// evidence for one instance only.
Detections find_all(std::span<const Model> models, const Shape& scene,
                    const FindOptions& options = {});
Detections find_all(std::span<const Model> models, const Picture& scene,
                    const FindOptions& options = {});

}  // namespace contourmatch
