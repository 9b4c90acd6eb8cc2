#include "extraction/stairs.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "extraction/smoothing.hpp"

namespace contourmatch::detail {
namespace {

/// How far stairs stray from the edge once their treads are sloped, in pixels.
constexpr double stair_noise = 0.35;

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

/// On a straight edge one of any two runs is a single step, and the edge passes through its middle.
/// Two longer runs meet in a true corner.
void add_run(const Boundary& boundary, const Run& previous, const Run& run, const Run& next,
             std::vector<EdgePoint>& points) {
  const Crack& first = boundary.cracks[run.first];
  const Point along = -perpendicular(run.outward);
  if (run.length > 1 && previous.length > 1) {
    points.push_back({first.at() - 0.5 * along, true});
  }
  const double start_offset = previous.length == 1 ? dot(along, previous.outward) / 2 : 0;
  const double end_offset = next.length == 1 ? -dot(along, next.outward) / 2 : 0;
  // Where the edge turns back, it bulges by an unknown amount, and the run itself is the best
  // guess.
  const bool is_sloped = start_offset * end_offset <= 0;
  for (std::size_t i = 0; i < run.length; ++i) {
    const double from_middle = static_cast<double>(2 * i + 1) / static_cast<double>(run.length) - 1;
    const double offset = std::abs(from_middle) * (from_middle < 0 ? start_offset : end_offset);
    if (boundary.faces_edge((run.first + i) % boundary.cracks.size())) {
      points.push_back({first.at(is_sloped ? offset : 0) + static_cast<double>(i) * along});
    }
  }
}

}  // namespace

Path ring_of_stairs(const Boundary& boundary) {
  const std::vector<Run> runs = runs_of(boundary.cracks);
  std::vector<EdgePoint> points;
  points.reserve(boundary.cracks.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    add_run(boundary, runs[(i == 0 ? runs.size() : i) - 1], runs[i], runs[(i + 1) % runs.size()],
            points);
  }
  return smooth_ring(std::move(points), stair_noise);
}

}  // namespace contourmatch::detail
