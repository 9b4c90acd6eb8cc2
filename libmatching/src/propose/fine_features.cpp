#include "propose/fine_features.hpp"

#include <algorithm>

#include "propose/starts.hpp"
#include "refine/residual_peaks.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t worst_sample_count = 5;
constexpr std::size_t most_valleys = 3;
/// In radii: a feature that stands out less is lost between the steps of the sweep.
constexpr double least_depth = 0.008;

/// The samples of `from` that `pose` leaves farthest from `to`.
Path worst_samples(const Contour& from, const Pose& pose, const Contour& to) {
  std::vector<std::pair<double, Point>> ranked;
  SegmentId hint = 0;
  for (const Sample& sample : from.samples()) {
    const Nearest nearest = to.index().nearest(pose * sample.point, hint);
    hint = nearest.segment;
    ranked.emplace_back(-nearest.squared_distance, sample.point);
  }
  Path worst(std::min(worst_sample_count, ranked.size()));
  std::ranges::partial_sort(ranked, ranked.begin() + std::ssize(worst), {},
                            &std::pair<double, Point>::first);
  for (std::size_t i = 0; i < worst.size(); ++i) {
    worst[i] = ranked[i].second;
  }
  return worst;
}

}  // namespace

std::vector<Placement> fine_feature_starts(const Pair& pair, const Fit& fit) {
  const Placement& placement = fit.placement;
  const auto [forward, backward] = farthest_points(pair, placement);
  std::vector<Placement> starts;

  // A notch in a disc is the worst point of each outline: lay the one on the other.
  const Point from = forward.on_moving - placement.shift;
  const Point to = backward.on_fixed - placement.shift;
  if (std::abs(norm(from) - norm(to)) < std::min(forward.distance, backward.distance)) {
    starts.push_back(
        placement.turned_about(placement.shift, std::atan2(cross(from, to), dot(from, to))));
  }

  // Also find the turns at which the worst points fit far better than they do now.
  const double depth = std::max(forward.distance, backward.distance);
  if (depth > least_depth * pair.size() && !is_poor(fit, pair)) {
    const Pose pose = placement.pose();
    Probes probes{worst_samples(pair.moving, pose, pair.fixed),
                  worst_samples(pair.fixed, pose.inverse(), pair.moving)};
    probes.moving.push_back(pose.inverse() * forward.on_moving);
    probes.fixed.push_back(backward.on_fixed);
    const std::vector<Fit> valleys = fine_sweep(pair, probes, placement, depth / 2);
    for (std::size_t i = 0; i < std::min(valleys.size(), most_valleys); ++i) {
      starts.push_back(valleys[i].placement);
    }
  }
  return starts;
}

}  // namespace contourmatch::detail
