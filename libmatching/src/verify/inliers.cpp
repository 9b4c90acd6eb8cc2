#include "verify/inliers.hpp"

#include <algorithm>

#include "contour/normals.hpp"
#include "refine/tracker.hpp"

namespace contourmatch::detail {
namespace {

/// In tolerances. An edge that crosses at 30 degrees stays within the tolerance for this long.
constexpr double shortest_run = 4;
/// In medians of the seen distances, which is nearly three standard deviations of noise.
constexpr double parting = 4;

/// Each sample's distance; infinite where the other outline is too far, or faces another way.
std::vector<double> distances_of(std::span<const Sample> samples, const Contour& own,
                                 const Pose& pose, const Contour& other, bool inverted,
                                 double tolerance) {
  const NormalTest normals(own, pose, other, inverted);
  Tracker track(other.index(), samples.size(), tolerance / 2);
  std::vector<double> distances;
  distances.reserve(samples.size());
  for (const Sample& sample : samples) {
    const auto faces = [&](const Nearest& at) {
      return normals.agrees(sample, at.segment, normal_at(other.index(), at));
    };
    const Point placed = pose * sample.point;
    Nearest nearest = track(distances.size(), placed);
    bool agrees = nearest.squared_distance <= tolerance * tolerance;
    if (agrees && !faces(nearest)) {  // The walk may have ended on the far side of a sharp corner.
      nearest = other.index().nearest(placed, nearest.segment);
      agrees = faces(nearest);
    }
    distances.push_back(agrees ? std::sqrt(nearest.squared_distance) : infinity);
  }
  return distances;
}

double median_of_finite(std::vector<double> values) {
  std::erase(values, infinity);
  if (values.empty()) {
    return 0;
  }
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace

Inliers find_inliers(std::span<const Sample> samples, const Contour& own, const Pose& pose,
                     const Contour& other, bool inverted, double tolerance) {
  const std::vector<double> distances =
      distances_of(samples, own, pose, other, inverted, tolerance);
  Inliers inliers{.median = median_of_finite(distances)};
  const double step = pose.scale() * own.length() / static_cast<double>(samples.size());
  const double noise = parting * inliers.median + 1e-9 * tolerance;
  const auto is_hidden = [&](std::size_t i, std::size_t beside) {
    return i < samples.size() && samples[i].path == samples[beside].path &&
           distances[i] == infinity;
  };
  // Cutting back is for the way into a gap, not for a long stretch that is merely out of true.
  const auto most_cut = static_cast<std::size_t>(shortest_run * tolerance / step) + 1;

  double squares = 0;
  for (std::size_t start = 0, end = 1; start < samples.size(); start = end++) {
    if (distances[start] == infinity) {
      continue;
    }
    while (end < samples.size() && samples[end].path == samples[start].path &&
           distances[end] < infinity) {
      ++end;
    }
    const bool follows_gap = is_hidden(start - 1, start);
    const bool precedes_gap = is_hidden(end, start);
    if (follows_gap && precedes_gap &&
        static_cast<double>(end - start) * step < shortest_run * tolerance) {
      continue;
    }
    std::size_t first = start;
    std::size_t last = end;
    while (follows_gap && first < last && first - start < most_cut && distances[first] > noise) {
      ++first;
    }
    while (precedes_gap && first < last && end - last < most_cut && distances[last - 1] > noise) {
      --last;
    }
    for (std::size_t i = first; i < last; ++i) {
      inliers.seen.push_back(samples[i]);
      squares += distances[i] * distances[i];
    }
    if (first < last) {
      inliers.run_ends.push_back(inliers.seen.size());
    }
  }
  const auto count = static_cast<double>(inliers.seen.size());
  inliers.coverage = count / static_cast<double>(samples.size());
  inliers.rms = count > 0 ? std::sqrt(squares / count) : 0;
  return inliers;
}

bool runs_on_past_corners(const Inliers& inliers, const Contour& own, const Pose& pose,
                          const Contour& other, double tolerance) {
  const double reach = 2 * shortest_run * tolerance / pose.scale();
  int overshoots = 0;
  bool is_covered = false;
  // Looks as far beyond a run's end, `first`, as it has come.
  const auto look_beyond = [&](auto first, auto last) {
    const Point end = first->point;
    const auto back = std::find_if(
        first, last, [&](const Sample& sample) { return norm(sample.point - end) >= reach; });
    if (back != last) {
      const Point beyond = end + (end - back->point);
      const double squared = 4 * tolerance * tolerance;
      const bool own_goes_on =
          own.index().nearest(beyond).squared_distance * pose.scale() * pose.scale() < squared;
      const bool other_goes_on = other.index().nearest(pose * beyond).squared_distance < squared;
      overshoots += other_goes_on && !own_goes_on ? 1 : 0;
      is_covered |= own_goes_on && !other_goes_on;
    }
  };
  std::size_t start = 0;
  for (const std::size_t end : inliers.run_ends) {
    const std::span run = std::span(inliers.seen).subspan(start, end - start);
    look_beyond(run.begin(), run.end());
    look_beyond(run.rbegin(), run.rend());
    start = end;
  }
  return overshoots >= 2 && !is_covered;
}

Shape seen_chains(const Inliers& inliers, const Contour& own) {
  Shape shape;
  std::size_t start = 0;
  for (const std::size_t end : inliers.run_ends) {
    const Sample& first = inliers.seen[start];
    const Sample& last = inliers.seen[end - 1];
    if (end - start > 1) {
      Path& chain = shape.chains.emplace_back(1, first.point);
      for (SegmentId id = first.segment + 1; id <= last.segment; ++id) {
        chain.push_back(own.index().segments()[id].start);
      }
      chain.push_back(last.point);
    }
    start = end;
  }
  return shape;
}

}  // namespace contourmatch::detail
