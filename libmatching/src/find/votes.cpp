#include "find/votes.hpp"

#include <algorithm>

#include "contourmatch/error.hpp"
#include "find/buckets.hpp"

namespace contourmatch::detail {
namespace {

/// Every this many of the scene's edge points holds a ballot; a copy that is a third visible then
/// holds about ten.
constexpr std::size_t ballot_stride = 3;
/// The votes tolerate a scale that is this far off either way.
constexpr double scale_step = 1.08;
/// How far a ballot's angle may be from the truth.
constexpr double angle_slack = radians(10);
/// In radii: ballots that agree this well are for one candidate.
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

/// Asks, of one edge point of the scene, which point of the model it is.
class Ballot {
 public:
  Ballot(const PairTable& model, const Freedom& freedom, double radius)
      : model_(model), freedom_(freedom), radius_(radius), votes_(model.points().size()) {}

  /// `views` are those from `voter`, in the model's units.
  std::optional<Candidate> hold(const OrientedPoint& voter, const std::vector<PairView>& views,
                                Candidate kind) {
    std::ranges::fill(votes_, 0);
    for (PairView view : views) {
      view = kind.placement.mirrored ? view.mirrored() : view;
      for (const std::uint16_t viewer : model_.viewers(kind.inverted ? view.inverted() : view)) {
        ++votes_[viewer];
      }
    }
    const bool is_limited = !freedom_.turns_freely() || freedom_.line;
    std::optional<std::size_t> winner;
    for (std::size_t i = 0; i < votes_.size(); ++i) {
      if (votes_[i] > (winner ? votes_[*winner] : 0) &&
          (!is_limited || is_allowed(identify(voter, i, kind)))) {
        winner = i;
      }
    }
    if (!winner) {
      return std::nullopt;
    }
    return Candidate{identify(voter, *winner, kind), kind.inverted,
                     static_cast<double>(votes_[*winner])};
  }

 private:
  /// The placement that lays the model's point `number` on the voter.
  Placement identify(const OrientedPoint& voter, std::size_t number, const Candidate& kind) const {
    const OrientedPoint& own = model_.points()[number];
    const Point from{kind.placement.mirrored ? -own.normal.x : own.normal.x, own.normal.y};
    const Point to = kind.inverted ? -voter.normal : voter.normal;
    Placement placement = kind.placement;
    placement.angle = std::atan2(cross(from, to), dot(from, to));
    return placement.pinned(own.point, voter.point);
  }

  bool is_allowed(const Placement& placement) const {
    const double off_line = norm(freedom_.clamp(placement).shift - placement.shift);
    return freedom_.allows_angle(placement.angle, angle_slack) &&
           off_line <= same_candidate * radius_;
  }

  const PairTable& model_;
  const Freedom& freedom_;
  double radius_;
  std::vector<std::int32_t> votes_;
};

void add_ballots(const PairTable& model, double radius, const Outline& scene,
                 const Freedom& freedom, double scale, std::vector<Candidate>& ballots) {
  if (scene.length() > most_scene_points * scale * model.spacing()) {
    throw InputError(
        "the scene's outlines are many thousand times as long as the model's; are the two in one "
        "unit?");
  }
  const std::vector<OrientedPoint> points = oriented_points(scene, scale * model.spacing());
  const double range = scale * model.range();
  Buckets<OrientedPoint> buckets(range);
  for (const OrientedPoint& point : points) {
    buckets.insert(point.point, point);
  }
  Ballot ballot(model, freedom, radius);
  std::vector<PairView> views;
  for (std::size_t i = 0; i < points.size(); i += ballot_stride) {
    views.clear();
    buckets.for_each_near(points[i].point, [&](const OrientedPoint& other) {
      if (squared_norm(other.point - points[i].point) < range * range) {
        views.push_back(PairView::of(other, points[i]).scaled(1 / scale));
      }
    });
    for (const bool mirrored : freedom.handedness()) {
      for (const bool inverted : {false, true}) {
        const Candidate kind{{.scale = scale, .mirrored = mirrored}, inverted};
        if (const std::optional<Candidate> result = ballot.hold(points[i], views, kind)) {
          ballots.push_back(*result);
        }
      }
    }
  }
}

/// Each ballot joins a stronger one that agrees with it, and draws it a little its own way.
std::vector<Candidate> merge(std::vector<Candidate> ballots, double radius, double largest_scale) {
  std::ranges::stable_sort(ballots, std::greater(), &Candidate::support);
  std::vector<Candidate> candidates;
  Buckets<std::size_t> buckets(same_candidate * radius * largest_scale);
  for (const Candidate& ballot : ballots) {
    const Placement& placement = ballot.placement;
    std::size_t joined = candidates.size();
    buckets.for_each_near(placement.shift, [&](std::size_t number) {
      const Candidate& other = candidates[number];
      if (number < joined && other.inverted == ballot.inverted &&
          separation(other.placement, placement, radius) <
              same_candidate * radius * placement.scale) {
        joined = number;
      }
    });
    if (joined == candidates.size()) {
      buckets.insert(placement.shift, joined);
      candidates.push_back(ballot);
      continue;
    }
    Candidate& candidate = candidates[joined];
    candidate.support += ballot.support;
    const double share = ballot.support / candidate.support;
    candidate.placement.angle += share * wrapped(placement.angle - candidate.placement.angle);
    candidate.placement.shift += share * (placement.shift - candidate.placement.shift);
    candidate.placement.scale += share * (placement.scale - candidate.placement.scale);
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::support);
  return candidates;
}

}  // namespace

std::vector<Candidate> propose(const PairTable& model, double radius, const Outline& scene,
                               const Freedom& freedom) {
  std::vector<Candidate> ballots;
  for (const double scale : scales_to_try(freedom.scale)) {
    add_ballots(model, radius, scene, freedom, scale, ballots);
  }
  return merge(std::move(ballots), radius, freedom.scale.high);
}

}  // namespace contourmatch::detail
