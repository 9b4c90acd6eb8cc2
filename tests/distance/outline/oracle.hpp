// Slow, plain geometry to judge the library by, and random shapes to judge it on.
#pragma once

#include <algorithm>
#include <limits>
#include <numbers>
#include <random>
#include <vector>

#include "contourmatch/distance.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::testing {

inline constexpr std::array all_metrics{Metric::hausdorff, Metric::cmmr, Metric::rms,
                                        Metric::mean,      Metric::hd95, Metric::min,
                                        Metric::min_vertex};

inline double to_segment(Point point, Point start, Point end) {
  const Point along = end - start;
  const double foot = start == end ? 0 : dot(point - start, along) / squared_norm(along);
  return norm(point - start - std::clamp(foot, 0.0, 1.0) * along);
}

template <typename Visitor>
void for_each_segment(const Shape& shape, Visitor visit) {
  detail::for_each_path(shape, [&](const Path& path, bool closed) {
    detail::for_each_edge(path, closed || path.size() == 1, visit);
  });
  for (const Point point : shape.points) {
    visit(point, point);
  }
}

inline bool inside(const Shape& shape, Point point) {
  return std::ranges::any_of(shape.polygons, [&](const Polygon& polygon) {
    const auto encloses = [&](const Path& ring) { return detail::encloses(ring, point); };
    return std::ranges::count_if(polygon.rings, encloses) % 2 == 1;
  });
}

inline double to_shape(Point point, const Shape& shape, bool filled = false) {
  double least = std::numeric_limits<double>::infinity();
  for_each_segment(shape, [&](Point start, Point end) {
    least = std::min(least, to_segment(point, start, end));
  });
  return filled && inside(shape, point) ? 0 : least;
}

struct Sample {
  double distance;
  double weight;
};

/// The distance in the middle of each of the parts, at most `step` long, of each edge. Sorted.
inline std::vector<Sample> sample(const Shape& from, const Shape& to, double step, bool filled) {
  std::vector<Sample> samples;
  double total = 0;
  for_each_segment(from, [&](Point start, Point end) {
    const int parts = static_cast<int>(std::ceil(norm(end - start) / step));
    total += norm(end - start);
    for (int part = 0; part < parts; ++part) {
      const Point point = start + ((part + 0.5) / parts) * (end - start);
      samples.push_back({to_shape(point, to, filled), norm(end - start) / parts});
    }
  });
  for (Sample& each : samples) {
    each.weight /= total;
  }
  std::ranges::sort(samples, {}, &Sample::distance);
  return samples;
}

inline Path circle(double radius, int count, Point centre = {}) {
  Path ring;
  for (int i = 0; i < count; ++i) {
    ring.push_back(Pose::from_degrees(360.0 * i / count, centre) * Point{radius, 0});
  }
  return ring;
}

inline Path rectangle(Point low, Point high) {
  return {low, {high.x, low.y}, high, {low.x, high.y}};
}

/// Shapes within about 10 of the origin.
class RandomShapes {
 public:
  explicit RandomShapes(unsigned seed) : engine_(seed) {}

  double real(double low, double high) {
    return low + (high - low) * 0x1p-32 * static_cast<double>(engine_());
  }
  int whole(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  Point point(double reach = 10) { return {real(-reach, reach), real(-reach, reach)}; }
  Pose pose() { return Pose::from_degrees(real(-180, 180), point(3), 1, whole(0, 1) == 1); }

  Path star(int count, double least_radius, double greatest_radius) {
    Path ring = circle(1, count);
    for (Point& vertex : ring) {
      vertex = real(least_radius, greatest_radius) * vertex;
    }
    return ring;
  }

  Path scribble(int count) {
    Path path(count);
    std::ranges::generate(path, [&] { return point(); });
    return path;
  }

  /// Full of ties: repeated points, and edges that touch, cross at vertices and lie on each other.
  Path on_grid(int count) {
    Path path(count);
    std::ranges::generate(path, [&] { return Point{4.0 * whole(-2, 2), 4.0 * whole(-2, 2)}; });
    return path[0] == path[1] ? on_grid(count) : path;
  }

  /// A shape with length: smooth, spiky, with a hole, self-crossing, degenerate, open or in parts.
  Shape outline() {
    switch (whole(0, 7)) {
      case 0:
        return pose() * Shape::from_ring(star(whole(30, 150), 7, 7.1));
      case 1:
        return pose() * Shape::from_ring(star(whole(3, 40), 2, 10));
      case 2:
        return {.polygons = {{{star(whole(5, 20), 8, 10), star(whole(3, 20), 2, 6)}}}};
      case 3:
        return Shape::from_ring(scribble(whole(3, 15)));
      case 4:
        return Shape::from_ring(on_grid(whole(2, 20)));
      case 5:
        return {.polygons = {{{on_grid(4), on_grid(4)}}, {{on_grid(5)}}}};
      case 6:
        return {.chains = {scribble(whole(2, 12)), on_grid(whole(2, 6))}};
      default:
        return {.polygons = {{{circle(real(2, 6), whole(3, 30), point(4))}},
                             {{circle(real(2, 6), whole(3, 30), point(4))}}},
                .chains = {scribble(2)}};
    }
  }

  /// Also lone points, by themselves or beside an outline.
  Shape any() {
    Shape shape = whole(0, 5) == 0 ? Shape::from_points(scribble(whole(1, 100))) : outline();
    if (whole(0, 5) == 0) {
      shape.points.push_back(point());
    }
    return shape;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace contourmatch::testing
