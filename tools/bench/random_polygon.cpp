// Valtr's construction (1995): random steps in x and in y, paired at random and sorted by
// direction.
#include "bench/random_polygon.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

namespace contourmatch::tools::bench {
namespace {

double uniform(Random& random) {
  return std::uniform_real_distribution()(random);
}

/// One coordinate's changes round a polygon: up through some of n random values, down through the
/// rest.
struct Steps {
  std::vector<double> changes;
  double least;
};

Steps random_steps(std::size_t n, Random& random) {
  std::vector<double> values(n);
  std::generate(values.begin(), values.end(), [&] { return uniform(random); });
  std::sort(values.begin(), values.end());
  Steps steps{{}, values.front()};
  double up = values.front();
  double down = values.front();
  for (std::size_t i = 1; i + 1 < n; ++i) {
    const bool rising = uniform(random) < 0.5;
    const double change = values[i] - std::exchange(rising ? up : down, values[i]);
    steps.changes.push_back(rising ? change : -change);
  }
  steps.changes.push_back(values.back() - up);
  steps.changes.push_back(down - values.back());
  return steps;
}

Path random_corners(std::size_t n, Random& random) {
  const Steps x = random_steps(n, random);
  Steps y = random_steps(n, random);
  std::shuffle(y.changes.begin(), y.changes.end(), random);
  std::vector<std::pair<double, Point>> edges;
  for (std::size_t i = 0; i < n; ++i) {
    edges.emplace_back(std::atan2(y.changes[i], x.changes[i]), Point{x.changes[i], y.changes[i]});
  }
  std::ranges::sort(edges, {}, &std::pair<double, Point>::first);

  Path corners;
  Point corner;
  Point least;
  for (const auto& [direction, step] : edges) {
    corners.push_back(corner += step);
    least = {std::min(least.x, corner.x), std::min(least.y, corner.y)};
  }
  for (Point& point : corners) {
    point += Point{x.least, y.least} - least;
  }
  return corners;
}

}  // namespace

ConvexPolygon random_polygon(std::size_t n, Random& random, const Pose& pose) {
  for (;;) {  // Among 100,000 corners, rounding now and then flattens one.
    ConvexPolygon polygon(pose * Shape::from_ring(random_corners(n, random)));
    if (polygon.vertices().size() == n) {
      return polygon;
    }
  }
}

ConvexPolygon random_ellipse(std::size_t n, Point radii, Random& random) {
  const double share = 2 * std::numbers::pi / static_cast<double>(n);
  Path corners;
  for (std::size_t i = 0; i < n; ++i) {
    const double angle = share * (static_cast<double>(i) + 0.9 * uniform(random));
    corners.push_back({radii.x * std::cos(angle), radii.y * std::sin(angle)});
  }
  return ConvexPolygon(corners);
}

}  // namespace contourmatch::tools::bench
