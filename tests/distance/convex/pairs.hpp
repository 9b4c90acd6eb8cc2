// Seeded pairs of convex polygons in every relative position, and an oracle that shares no code
// with the kernels.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <random>
#include <sstream>
#include <string>

#include "contourmatch/convex_polygon.hpp"
#include "shape/predicates.hpp"

namespace contourmatch::testing {

struct PolygonPair {
  ConvexPolygon a;
  ConvexPolygon b;

  /// The diagonal of the box round both.
  double size() const {
    Point low = a.vertices().front();
    Point high = low;
    for (const ConvexPolygon* polygon : {&a, &b}) {
      for (const Point vertex : polygon->vertices()) {
        low = {std::min(low.x, vertex.x), std::min(low.y, vertex.y)};
        high = {std::max(high.x, vertex.x), std::max(high.y, vertex.y)};
      }
    }
    return std::hypot(high.x - low.x, high.y - low.y);
  }

  /// Every digit, so that a failure can be replayed.
  std::string text() const {
    std::ostringstream out;
    out.precision(std::numeric_limits<double>::max_digits10);
    for (const ConvexPolygon* polygon : {&a, &b}) {
      for (const Point vertex : polygon->vertices()) {
        out << '{' << vertex.x << ", " << vertex.y << "}, ";
      }
      out << '\n';
    }
    return out.str();
  }
};

inline Path moved(const Pose& pose, Path points) {
  for (Point& point : points) {
    point = pose * point;
  }
  return points;
}

inline Path regular(int count, double radius) {
  Path points;
  for (int i = 0; i < count; ++i) {
    points.push_back(Pose::from_degrees(360.0 * i / count) * Point{radius, 0});
  }
  return points;
}

class PairMaker {
 public:
  explicit PairMaker(unsigned seed, int most_vertices = 24)
      : engine_(seed), most_vertices_(most_vertices) {}

  PolygonPair next() {
    auto [a, b] = points_of_kind(number_++ % 11);
    if (whole(0, 4) == 0) {
      const Pose to_map{.tx = 5e5, .ty = 6e6};
      a = moved(to_map, a);
      b = moved(to_map, b);
    }
    return {ConvexPolygon(a), ConvexPolygon(b)};
  }

  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(engine_);
  }
  int whole(int low, int high) { return std::uniform_int_distribution(low, high)(engine_); }

  Pose motion(double reach) {
    return Pose::from_degrees(between(0, 360), {between(-reach, reach), between(-reach, reach)});
  }

  /// Points on an ellipse, or on an arc of it, which makes sharp corners and one long edge.
  Path oval(int count, double thickness) {
    const double span = whole(0, 2) == 0 ? between(0.1, 4) : 2 * std::numbers::pi;
    Path points;
    for (int i = 0; i < count; ++i) {
      const double angle = between(0, span);
      points.push_back({std::cos(angle), thickness * std::sin(angle)});
    }
    return points;
  }

  Path grid(int side) {
    Path points(whole(1, 3 + side));
    for (Point& point : points) {
      point = {1.0 * whole(0, side), 1.0 * whole(0, side)};
    }
    return points;
  }

 private:
  Path oval(double thickness) { return oval(whole(1, most_vertices_), thickness); }
  Path plump(double reach) { return moved(motion(reach), oval(between(0.2, 1))); }
  Path sliver() { return oval(std::pow(10, between(-18, -3))); }

  /// Adds vertices a few units of rounding away from others.
  Path with_twins(Path points) {
    for (const Point point : Path(points)) {
      points.push_back(point + 1e-16 * Point{between(-4, 4), between(-4, 4)});
    }
    return points;
  }

  Path some_of(Path points) {
    std::shuffle(points.begin(), points.end(), engine_);
    points.resize(whole(1, static_cast<int>(points.size())));
    return points;
  }

  std::array<Path, 2> points_of_kind(int kind) {
    const Path base = plump(0);
    const Pose turn = whole(0, 1) == 0 ? motion(0) : Pose::from_degrees(45 * whole(0, 7));
    switch (kind) {
      case 0:  // Mostly apart.
        return {base, plump(5)};
      case 1:  // Mostly crossing.
        return {base, plump(0.5)};
      case 2:  // Mostly nested.
        return {base, moved(Pose::from_degrees(0, {}, std::pow(10, between(-4, 0))), plump(0.3))};
      case 3:  // Identical, or sharing corners and edges.
        return {some_of(base), some_of(base)};
      case 4:  // Barely turned.
        return {base, moved(Pose::from_degrees(std::pow(10, between(-15, -3))), base)};
      case 5:  // Touching, collinear, segments and points.
        return {grid(3), grid(3)};
      case 6:
        return {grid(9), grid(9)};
      case 7:  // The same coincidences, spoilt by rounding.
        return {moved(turn, grid(4)), moved(turn, grid(4))};
      case 8:  // Slivers in line.
        return {moved(turn, sliver()), moved(turn * Pose{.tx = between(-2, 2)}, sliver())};
      case 9:
        return {moved(turn, sliver()), plump(1)};
      default:
        return {with_twins(base), with_twins(whole(0, 1) == 0 ? base : plump(1))};
    }
  }

  std::mt19937 engine_;
  int most_vertices_;
  int number_ = 0;
};

inline bool is_within(const Path& polygon, Point point) {
  if (polygon.size() < 3) {
    return detail::orientation(polygon.front(), polygon.back(), point) == 0 &&
           !detail::precedes(point, polygon.front()) && !detail::precedes(polygon.back(), point);
  }
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    if (detail::orientation(polygon[i], polygon[(i + 1) % polygon.size()], point) < 0) {
      return false;
    }
  }
  return true;
}

/// The vector to a point from the nearest point of a filled polygon.
inline Point true_offset(const Path& polygon, Point point) {
  if (is_within(polygon, point)) {
    return {};
  }
  Point best = point - polygon.front();
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point reach = point - polygon[i];
    const Point step = polygon[(i + 1) % polygon.size()] - polygon[i];
    const double along = dot(reach, step);
    const bool beside = along > 0 && along < squared_norm(step);
    const Point offset =
        beside ? cross(step, reach) / squared_norm(step) * perpendicular(step) : reach;
    best = squared_norm(offset) < squared_norm(best) ? offset : best;
  }
  return best;
}

}  // namespace contourmatch::testing
