// Seeded shapes and poses for the tests of libmatching.
#pragma once

#include <algorithm>
#include <numbers>

#include "contourmatch/convex_polygon.hpp"
#include "contourmatch/extract.hpp"
#include "synthetic.hpp"

namespace contourmatch::test {

inline const cv::Size frame(256, 256);

inline double uniform(cv::RNG& random, double low, double high) {
  return random.uniform(low, high);
}

/// A simple ring round the origin, as a rule far from convex.
inline Shape star(cv::RNG& random, int count) {
  Path ring;
  for (int i = 0; i < count; ++i) {
    const double degrees = 360 * (i + uniform(random, 0, 0.9)) / count;
    ring.push_back(Pose::from_degrees(degrees) * Point{uniform(random, 40, 100), 0});
  }
  return Shape::from_ring(ring);
}

inline Shape rectangle(double width, double height) {
  return Shape::from_ring({{0, 0}, {width, 0}, {width, height}, {0, height}});
}

inline Shape disc(double radius, int vertices) {
  return Shape::from_ring(synthetic::circle({}, radius, vertices));
}

inline Pose any_pose(cv::RNG& random, double scale = 1, bool mirrored = false) {
  const double degrees = uniform(random, -180, 180);
  const Point shift{uniform(random, -300, 300), uniform(random, -300, 300)};
  return Pose::from_degrees(degrees, shift, scale, mirrored);
}

/// The farthest that two poses put a vertex of the first polygon apart.
inline double stray(const Shape& shape, const Pose& a, const Pose& b) {
  double farthest = 0;
  for (const Point vertex : shape.polygons.at(0).rings.at(0)) {
    farthest = std::max(farthest, norm(a * vertex - b * vertex));
  }
  return farthest;
}

/// What `extract` sees in a noisy picture of the shape.
inline Shape photographed(const Shape& shape, cv::Size size, cv::RNG& random) {
  return extract(synthetic::render(shape, size, synthetic::Look::camera, random),
                 {.all_parts = true})
      .shape;
}

inline Shape together(const std::vector<Shape>& parts) {
  Shape all;
  for (const Shape& part : parts) {
    all.polygons.insert(all.polygons.end(), part.polygons.begin(), part.polygons.end());
  }
  return all;
}

}  // namespace contourmatch::test
