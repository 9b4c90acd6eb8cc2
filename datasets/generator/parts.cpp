#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "synthetic.hpp"

namespace contourmatch::synthetic {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

Point direction(double angle) {
  return {std::cos(angle), std::sin(angle)};
}

/// Appends the arc between two angles in degrees, both ends included.
void add_arc(Path& path, Point centre, double radius, double from, double to) {
  constexpr double max_step = 5;
  const int steps = static_cast<int>(std::ceil(std::abs(to - from) / max_step));
  for (int i = 0; i <= steps; ++i) {
    path.push_back(centre + radius * direction(full_turn * (from + (to - from) * i / steps) / 360));
  }
}

/// The outline of the points within `radius` of a segment along x.
Path slot(Point left, double length, double radius) {
  Path ring;
  add_arc(ring, left + Point{length, 0}, radius, -90, 90);
  add_arc(ring, left, radius, 90, 270);
  return ring;
}

Shape fitted(std::vector<Path> rings, double radius) {
  const double reach = norm(std::ranges::max(rings.front(), {}, [](Point p) { return norm(p); }));
  return Pose::from_degrees(0, {}, radius / reach) * Shape{.polygons = {{std::move(rings)}}};
}

}  // namespace

Path circle(Point centre, double radius, int vertices) {
  Path ring;
  for (int i = 0; i < vertices; ++i) {
    ring.push_back(centre + radius * direction(full_turn * i / vertices));
  }
  return ring;
}

Shape bracket(double radius) {
  Path outer;
  add_arc(outer, {-28, -27}, 15, 180, 360);
  add_arc(outer, {-3, -2}, 10, 180, 90);
  outer.insert(outer.end(), {{38, 8}, {47, 17}});
  add_arc(outer, {42, 29}, 5, 0, 90);
  add_arc(outer, {-35, 26}, 8, 90, 180);
  return fitted(
      {outer, circle({-28, -27}, 7.5, 64), circle({-27, 19}, 5, 48), slot({8, 21}, 21, 4.5)},
      radius);
}

Shape gear(double radius, int teeth) {
  constexpr double root = 0.84;
  // One tooth, as shares of the pitch and heights above the root circle.
  constexpr std::array<Point, 6> tooth{
      {{-0.3, 0}, {-0.24, 0.09}, {-0.12, 0.16}, {0.12, 0.16}, {0.24, 0.09}, {0.3, 0}}};
  Path outer;
  for (int i = 0; i < teeth; ++i) {
    for (const Point corner : tooth) {
      outer.push_back((root + corner.y) * direction(full_turn * (i + corner.x) / teeth));
    }
  }
  Path bore;
  add_arc(bore, {}, 0.3, 15, 345);
  constexpr double keyway_floor = 0.39;
  bore.insert(bore.end(), {{keyway_floor, bore.back().y}, {keyway_floor, bore.front().y}});
  return fitted({outer, bore}, radius);
}

Shape flange(double radius, int bolts) {
  constexpr double misplacement = 0.12;  // In radians.
  std::vector<Path> rings{circle({}, 1, 180), circle({}, 0.38)};
  for (int i = 0; i < bolts; ++i) {
    const double angle = i == 0 ? misplacement : full_turn * i / bolts;
    rings.push_back(circle(0.72 * direction(angle), 0.09, 36));
  }
  return fitted(std::move(rings), radius);
}

Shape rod(double radius) {
  return fitted({slot({-0.9, 0}, 1.8, 0.1)}, radius);
}

Shape blob(double radius, cv::RNG& random) {
  constexpr int vertices = 240;
  constexpr int harmonics = 7;
  std::vector<double> log_radii(vertices);
  for (int harmonic = 2; harmonic <= harmonics; ++harmonic) {
    const double amplitude = random.uniform(0.15, 0.55) / harmonic;
    const double phase = random.uniform(0.0, full_turn);
    for (int i = 0; i < vertices; ++i) {
      log_radii[i] += amplitude * std::cos(harmonic * full_turn * i / vertices + phase);
    }
  }
  Path ring;
  for (int i = 0; i < vertices; ++i) {
    ring.push_back(std::exp(log_radii[i]) * direction(full_turn * i / vertices));
  }
  return fitted({ring}, radius);
}

}  // namespace contourmatch::synthetic
