#pragma once

#include <array>

#include "contourmatch/shape.hpp"

namespace contourmatch {

/// The map between two views of a plane: a 3x3 matrix, as cv::warpPerspective takes it. The default
/// leaves every point where it is.
struct Homography {
  std::array<std::array<double, 3>, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  static constexpr Homography from(const Pose& pose) {
    return {{{{pose.xx, pose.xy, pose.tx}, {pose.yx, pose.yy, pose.ty}, {0, 0, 1}}}};
  }

  /// What the last row gives. It changes its sign at the horizon.
  constexpr double depth_at(Point p) const {
    return rows[2][0] * p.x + rows[2][1] * p.y + rows[2][2];
  }

  /// The affine map that touches it at a point.
  constexpr Pose tangent_at(Point p) const {
    const Point image = *this * p;
    const double k = 1 / depth_at(p);
    const Point slope{rows[2][0], rows[2][1]};
    const Point x = k * (Point{rows[0][0], rows[0][1]} - image.x * slope);
    const Point y = k * (Point{rows[1][0], rows[1][1]} - image.y * slope);
    return {x.x, x.y, image.x - dot(x, p), y.x, y.y, image.y - dot(y, p)};
  }

  constexpr Homography inverse() const {
    const auto cofactor = [this](int i, int j) {
      return rows[(i + 1) % 3][(j + 1) % 3] * rows[(i + 2) % 3][(j + 2) % 3] -
             rows[(i + 1) % 3][(j + 2) % 3] * rows[(i + 2) % 3][(j + 1) % 3];
    };
    const double determinant =
        rows[0][0] * cofactor(0, 0) + rows[0][1] * cofactor(0, 1) + rows[0][2] * cofactor(0, 2);
    Homography result;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        result.rows[j][i] = cofactor(i, j) / determinant;
      }
    }
    return result;
  }

  friend constexpr bool operator==(const Homography&, const Homography&) = default;
  friend constexpr Point operator*(const Homography& map, Point p) {
    const std::array<double, 3>& x = map.rows[0];
    const std::array<double, 3>& y = map.rows[1];
    return (1 / map.depth_at(p)) *
           Point{x[0] * p.x + x[1] * p.y + x[2], y[0] * p.x + y[1] * p.y + y[2]};
  }
  /// The map that applies `b`, then `a`.
  friend constexpr Homography operator*(const Homography& a, const Homography& b) {
    Homography product;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        product.rows[i][j] =
            a.rows[i][0] * b.rows[0][j] + a.rows[i][1] * b.rows[1][j] + a.rows[i][2] * b.rows[2][j];
      }
    }
    return product;
  }
};

/// A shape that reaches the horizon has no image, and is an InputError.
Shape operator*(const Homography& map, Shape shape);

}  // namespace contourmatch
