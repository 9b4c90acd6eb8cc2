#include "convex/kernel.hpp"

#include <algorithm>
#include <limits>

#include "shape/predicates.hpp"
#include "shape/traversal.hpp"

namespace contourmatch {
namespace detail {
namespace {

Point offset_from(const Path& polygon, Point point) {
  bool inside = polygon.size() > 2;
  Point best = point - polygon.front();
  for_each_edge(polygon, true, [&](Point start, Point end) {
    const Point edge = end - start;
    inside = inside && orientation(start, end, point) >= 0;
    const double share = start == end ? 0 : dot(point - start, edge) / squared_norm(edge);
    const Point offset = (point - start) - std::clamp(share, 0.0, 1.0) * edge;
    best = squared_norm(offset) < squared_norm(best) ? offset : best;
  });
  return inside ? Point{} : best;
}

}  // namespace

void project(const ConvexPolygon& from, const Pose& pose, const ConvexPolygon& onto,
             Kernel /*kernel*/, Offsets& offsets) {
  offsets.x.clear();
  offsets.y.clear();
  for (const Point vertex : from.vertices()) {
    const Point offset = offset_from(onto.vertices(), pose * vertex);
    offsets.x.push_back(offset.x);
    offsets.y.push_back(offset.y);
  }
}

}  // namespace detail

std::vector<Point> projections(const ConvexPolygon& from, const ConvexPolygon& onto,
                               Kernel kernel) {
  detail::Offsets offsets;
  detail::project(from, {}, onto, kernel, offsets);
  Path points = from.vertices();
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] -= {offsets.x[i], offsets.y[i]};
  }
  return points;
}

std::optional<ConvexPolygon> intersection(const ConvexPolygon& a, const ConvexPolygon& b) {
  Path kept = a.vertices();
  detail::for_each_edge(b.vertices(), true, [&](Point start, Point end) {
    Path next;
    detail::for_each_edge(kept, true, [&](Point p, Point q) {
      const double side_p = cross(end - start, p - start);
      const double side_q = cross(end - start, q - start);
      if (side_p >= 0) {
        next.push_back(p);
      }
      if ((side_p < 0) != (side_q < 0)) {
        next.push_back(p + side_p / (side_p - side_q) * (q - p));
      }
    });
    kept = next;
  });
  return kept.empty() ? std::nullopt : std::optional(ConvexPolygon(kept));
}

Distance distance(const ConvexPolygon& a, const ConvexPolygon& b, const DistanceOptions& options) {
  if (options.metric != Metric::hausdorff && options.metric != Metric::cmmr) {
    return distance(Shape::from_ring(a.vertices()), Shape::from_ring(b.vertices()),
                    {.metric = options.metric, .filled = true, .threads = options.threads});
  }
  const bool sum = options.metric == Metric::cmmr;
  Distance result;
  double farthest = -1;
  const auto measure = [&](const ConvexPolygon& from, const ConvexPolygon& onto, bool swapped) {
    double value = 0;
    for (const Point vertex : from.vertices()) {
      const Point offset = detail::offset_from(onto.vertices(), vertex);
      value = sum ? value + squared_norm(offset) : std::max(value, norm(offset));
      if (!sum && value > farthest) {
        farthest = value;
        result.witness =
            swapped ? std::array{vertex - offset, vertex} : std::array{vertex, vertex - offset};
      }
    }
    return value;
  };
  result.a_to_b = measure(a, b, false);
  result.b_to_a = measure(b, a, true);
  result.value = sum ? result.a_to_b + result.b_to_a : farthest;
  return result;
}

}  // namespace contourmatch
