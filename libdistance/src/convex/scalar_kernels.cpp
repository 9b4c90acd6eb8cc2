// The two plain ways to project vertices, which the linear kernels are tested and timed against.
#include <algorithm>
#include <limits>
#include <span>

#include "convex/job.hpp"

namespace contourmatch::detail::convex {
namespace {

/// The box settles what the rounded products cannot: a point in line with a sliver, beyond its tip.
bool contains(const Tables& polygon, std::span<const Edge> edges, Point point) {
  return polygon.low.x <= point.x && point.x <= polygon.high.x && polygon.low.y <= point.y &&
         point.y <= polygon.high.y &&
         std::all_of(edges.begin(), edges.end(),
                     [&](const Edge& edge) { return cross(edge.step, point - edge.start) >= 0; });
}

Point offset_from(const Edge& edge, Point point) {
  const Point reach = point - edge.start;
  return reach - std::min(std::max(dot(reach, edge.gauge), 0.0), 1.0) * edge.step;
}

Point offset_from_nearest(std::span<const Edge> edges, Point point) {
  const Edge* nearest = edges.data();
  double least = std::numeric_limits<double>::infinity();
  for (const Edge& edge : edges) {
    const double squared = squared_norm(offset_from(edge, point));
    nearest = squared < least ? &edge : nearest;
    least = std::min(least, squared);
  }
  return offset_from(*nearest, point);
}

}  // namespace

Outcome try_all_edges(const Job& job) {
  const auto listed = job.onto.edges.empty() ? edges_of(job.onto.vertices) : std::vector<Edge>();
  const std::span<const Edge> edges = listed.empty() ? job.onto.edges : listed;
  return perform_each(job, [&](std::size_t /*vertex*/, Point point) {
    return contains(job.onto, edges, point) ? Point{} : offset_from_nearest(edges, point);
  });
}

Outcome search_cells(const Job& job) {
  return perform_each(
      job, [&](std::size_t /*vertex*/, Point point) { return job.onto.cells.offset_of(point); });
}

}  // namespace contourmatch::detail::convex
