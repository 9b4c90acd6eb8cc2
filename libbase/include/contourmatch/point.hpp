#pragma once

#include <cmath>

namespace contourmatch {

/// A point or a vector, laid out like cv::Point2d and like a row of an (N, 2) array.
struct Point {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(Point, Point) = default;
  friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Point operator-(Point a) { return {-a.x, -a.y}; }
  friend constexpr Point operator*(double k, Point a) { return {k * a.x, k * a.y}; }
  friend constexpr Point operator/(Point a, double k) { return {a.x / k, a.y / k}; }
  constexpr Point& operator+=(Point other) { return *this = *this + other; }
  constexpr Point& operator-=(Point other) { return *this = *this - other; }

  friend constexpr double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
  friend constexpr double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
  friend constexpr double squared_norm(Point a) { return dot(a, a); }
  friend double norm(Point a) { return std::sqrt(dot(a, a)); }
  /// The vector after a quarter turn from +x toward +y.
  friend constexpr Point perpendicular(Point a) { return {-a.y, a.x}; }
};

}  // namespace contourmatch
