#include "trace/stairs.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "trace/interval_spline.hpp"
#include "trace/smoothing.hpp"

namespace contourmatch::detail {
namespace {

/// How far stairs stray from the edge, in pixels.
constexpr double stair_noise = 0.35;
/// A small round feature has runs of up to this length on both sides of a step.
constexpr std::size_t longest_round_run = 3;

/// Cracks in a straight line.
struct Run {
  std::size_t first = 0;
  std::size_t length = 0;
  Point outward;
};

std::vector<Run> runs_of(const std::vector<Crack>& cracks) {
  std::vector<Run> runs;
  for (std::size_t i = 0; i < cracks.size(); ++i) {
    if (cracks[i].side != cracks[(i == 0 ? cracks.size() : i) - 1].side) {
      runs.push_back({i, 0, cracks[i].outward()});
    }
  }
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t end = i + 1 < runs.size() ? runs[i + 1].first : runs[0].first + cracks.size();
    runs[i].length = end - runs[i].first;
  }
  return runs;
}

/// On a slanted edge one of any two runs is a single step. Two longer ones meet in a true corner,
/// unless they are short and steps lie next to them.
bool starts_at_corner(const std::vector<Run>& runs, std::size_t index) {
  const auto length = [&](std::size_t at) { return runs[at % runs.size()].length; };
  const std::size_t i = index + runs.size();
  const std::size_t shorter = std::min(length(i - 1), length(i));
  return shorter > 1 && (shorter > longest_round_run || std::min(length(i - 2), length(i + 1)) > 1);
}

/// How far outward of a run's crack the edge lies, if it passes through the middle of each single
/// step beside the run. Where it turns back, the run itself is the best first guess.
double slope_offset(const Run& previous, const Run& run, const Run& next, std::size_t step) {
  const Point along = -perpendicular(run.outward);
  const double at_start = previous.length == 1 ? dot(along, previous.outward) / 2 : 0;
  const double at_end = next.length == 1 ? -dot(along, next.outward) / 2 : 0;
  const double from_middle =
      static_cast<double>(2 * step + 1) / static_cast<double>(run.length) - 1;
  return at_start * at_end > 0 ? 0 : std::abs(from_middle) * (from_middle < 0 ? at_start : at_end);
}

bool is_on_border(const Crack& crack, cv::Size size) {
  const Point beyond = crack.at(0.5);
  return !size.empty() &&
         !cv::Rect2d({}, cv::Size2d(size)).contains(cv::Point2d(beyond.x, beyond.y));
}

}  // namespace

LocatedRing ring_of_stairs(const Boundary& boundary, cv::Size size) {
  const std::vector<Crack>& cracks = boundary.cracks;
  const std::vector<Run> runs = runs_of(cracks);
  std::vector<EdgePoint> points;
  std::vector<Crack> crossed;
  points.reserve(cracks.size());
  crossed.reserve(cracks.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Crack& first = cracks[runs[i].first];
    const Run& previous = runs[(i == 0 ? runs.size() : i) - 1];
    const Run& next = runs[(i + 1) % runs.size()];
    const bool pinned = is_on_border(first, size);
    if (starts_at_corner(runs, i)) {
      points.push_back({first.at() + 0.5 * perpendicular(first.outward()), true,
                        static_cast<CrackIndex>(runs[i].first)});
      crossed.push_back(first);
    }
    for (std::size_t step = 0; step < runs[i].length; ++step) {
      if (const std::size_t at = (runs[i].first + step) % cracks.size(); boundary.faces_edge(at)) {
        points.push_back({cracks[at].at(pinned ? 0 : slope_offset(previous, runs[i], next, step)),
                          pinned, static_cast<CrackIndex>(at)});
        crossed.push_back(cracks[at]);
      }
    }
  }
  return thinned(fit_interval_spline(smoothed(std::move(points), stair_noise), crossed));
}

}  // namespace contourmatch::detail
