#include "propose/hough_voting.hpp"

#include <algorithm>

#include "contourmatch/error.hpp"
#include "propose/spatial_hash.hpp"

namespace contourmatch::detail {
namespace {

/// Every this many of the scene's edge points is a reference point; a copy that is a third
/// visible then has about ten.
constexpr std::size_t reference_stride = 3;
/// The votes tolerate a scale that is this far off either way.
constexpr double scale_step = 1.08;
/// How far a peak's angle may be from the truth.
constexpr double angle_slack = radians(10);
/// In radii: peaks that agree this well are for one candidate.
constexpr double same_candidate = 0.3;
constexpr double most_scene_points = 4e6;

std::vector<double> scales_to_try(Range range) {
  const double span = std::log(range.high / range.low);
  const int count = std::max(static_cast<int>(std::ceil(span / std::log(scale_step))), 1);
  std::vector<double> scales(count);
  for (int i = 0; i < count; ++i) {
    scales[i] = range.low * std::exp(span * (i + 0.5) / count);
  }
  return scales;
}

/// The generalised Hough transform (Ballard, 1981) for one reference point of the scene: which
/// point of the model is it?
class HoughAccumulator {
 public:
  HoughAccumulator(const PointPairTable& model, const Freedom& freedom, double radius)
      : model_(model), freedom_(freedom), radius_(radius), votes_(model.points().size()) {}

  /// `features` are those from `reference`, in the model's units.
  std::optional<Candidate> peak_of(const OrientedPoint& reference,
                                   const std::vector<PointPairFeature>& features, Candidate kind) {
    std::ranges::fill(votes_, 0);
    for (PointPairFeature feature : features) {
      feature = kind.placement.mirrored ? feature.mirrored() : feature;
      for (const std::uint16_t point :
           model_.references(kind.inverted ? feature.inverted() : feature)) {
        ++votes_[point];
      }
    }
    const bool is_limited = !freedom_.turns_freely() || freedom_.line;
    std::optional<std::size_t> winner;
    for (std::size_t i = 0; i < votes_.size(); ++i) {
      if (votes_[i] > (winner ? votes_[*winner] : 0) &&
          (!is_limited || is_allowed(identify(reference, i, kind)))) {
        winner = i;
      }
    }
    if (!winner) {
      return std::nullopt;
    }
    return Candidate{identify(reference, *winner, kind), kind.inverted,
                     static_cast<double>(votes_[*winner])};
  }

 private:
  /// The placement that lays the model's point `number` on the reference.
  Placement identify(const OrientedPoint& reference, std::size_t number,
                     const Candidate& kind) const {
    const OrientedPoint& own = model_.points()[number];
    const Point from{kind.placement.mirrored ? -own.normal.x : own.normal.x, own.normal.y};
    const Point to = kind.inverted ? -reference.normal : reference.normal;
    Placement placement = kind.placement;
    placement.angle = std::atan2(cross(from, to), dot(from, to));
    return placement.pinned(own.point, reference.point);
  }

  bool is_allowed(const Placement& placement) const {
    const double off_line = norm(freedom_.clamp(placement).shift - placement.shift);
    return freedom_.allows_angle(placement.angle, angle_slack) &&
           off_line <= same_candidate * radius_;
  }

  const PointPairTable& model_;
  const Freedom& freedom_;
  double radius_;
  std::vector<std::int32_t> votes_;
};

void add_peaks(const PointPairTable& model, double radius, const Contour& scene,
               const Freedom& freedom, double scale, const Context& context,
               std::vector<Candidate>& peaks) {
  if (scene.length() > most_scene_points * scale * model.spacing()) {
    throw InputError(
        "the scene's outlines are many thousand times as long as the model's; are the two in one "
        "unit?");
  }
  const std::vector<OrientedPoint> points = oriented_points(scene, scale * model.spacing());
  const double range = scale * model.range();
  SpatialHash<OrientedPoint> hash(range);
  for (const OrientedPoint& point : points) {
    hash.insert(point.point, point);
  }
  HoughAccumulator accumulator(model, freedom, radius);
  std::vector<PointPairFeature> features;
  for (std::size_t i = 0; i < points.size() && !context.is_out_of_time(); i += reference_stride) {
    context.report(i, points.size());
    features.clear();
    hash.for_each_near(points[i].point, [&](const OrientedPoint& other) {
      if (squared_norm(other.point - points[i].point) < range * range) {
        features.push_back(PointPairFeature::of(other, points[i]).scaled(1 / scale));
      }
    });
    for (const bool mirrored : freedom.handedness()) {
      for (const bool inverted : {false, true}) {
        const Candidate kind{{.scale = scale, .mirrored = mirrored}, inverted};
        if (const std::optional<Candidate> result =
                accumulator.peak_of(points[i], features, kind)) {
          peaks.push_back(*result);
        }
      }
    }
  }
}

/// Each peak joins a stronger one that agrees with it, and draws it a little its own way.
std::vector<Candidate> merge(std::vector<Candidate> peaks, double radius, double largest_scale) {
  std::ranges::stable_sort(peaks, std::greater(), &Candidate::support);
  std::vector<Candidate> candidates;
  SpatialHash<std::size_t> hash(same_candidate * radius * largest_scale);
  for (const Candidate& peak : peaks) {
    const Placement& placement = peak.placement;
    std::size_t joined = candidates.size();
    hash.for_each_near(placement.shift, [&](std::size_t number) {
      const Candidate& other = candidates[number];
      if (number < joined && other.inverted == peak.inverted &&
          separation(other.placement, placement, radius) <
              same_candidate * radius * placement.scale) {
        joined = number;
      }
    });
    if (joined == candidates.size()) {
      hash.insert(placement.shift, joined);
      candidates.push_back(peak);
      continue;
    }
    Candidate& candidate = candidates[joined];
    candidate.support += peak.support;
    const double share = peak.support / candidate.support;
    candidate.placement.angle += share * wrapped(placement.angle - candidate.placement.angle);
    candidate.placement.shift += share * (placement.shift - candidate.placement.shift);
    candidate.placement.scale += share * (placement.scale - candidate.placement.scale);
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::support);
  return candidates;
}

}  // namespace

std::vector<Candidate> vote_for_poses(const PointPairTable& model, double radius,
                                      const Contour& scene, const Freedom& freedom,
                                      const Context& context) {
  std::vector<Candidate> peaks;
  for (const double scale : scales_to_try(freedom.scale)) {
    if (!context.is_out_of_time()) {
      add_peaks(model, radius, scene, freedom, scale, context, peaks);
    }
  }
  return merge(std::move(peaks), radius, freedom.scale.high);
}

}  // namespace contourmatch::detail
