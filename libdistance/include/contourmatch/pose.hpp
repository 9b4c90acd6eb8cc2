#pragma once

#include <cmath>
#include <numbers>

#include "contourmatch/point.hpp"

namespace contourmatch {

/// The 2x3 matrix [xx xy tx; yx yy ty], as cv::warpAffine takes it. Read as a motion, it negates x
/// if it is mirrored, then scales, turns and shifts. The default leaves every point where it is.
/// For any other affine map, the angle and the scale are those of the nearest such motion.
struct Pose {
  double xx = 1;
  double xy = 0;
  double tx = 0;
  double yx = 0;
  double yy = 1;
  double ty = 0;

  /// A positive angle turns +x toward +y, which is clockwise on a screen.
  static Pose from_degrees(double angle_deg, Point translation = {}, double scale = 1,
                           bool mirrored = false) {
    const double radians = angle_deg * (std::numbers::pi / 180);
    const double cosine = scale * std::cos(radians);
    const double sine = scale * std::sin(radians);
    const double flip = mirrored ? -1 : 1;
    return {flip * cosine, -sine, translation.x, flip * sine, cosine, translation.y};
  }

  /// In (-180, 180].
  double angle_deg() const {
    const double degrees = std::atan2(scaled_sine(), scaled_cosine()) * (180 / std::numbers::pi);
    return degrees <= -180 ? 180 : degrees;
  }
  constexpr Point translation() const { return {tx, ty}; }
  double scale() const { return std::hypot(scaled_sine(), scaled_cosine()); }
  constexpr bool mirrored() const { return xx * yy < xy * yx; }

  constexpr Pose inverse() const {
    const double k = 1 / (xx * yy - xy * yx);
    return {k * yy, -k * xy, k * (xy * ty - yy * tx), -k * yx, k * xx, k * (yx * tx - xx * ty)};
  }

  friend constexpr bool operator==(const Pose&, const Pose&) = default;
  friend constexpr Point operator*(const Pose& pose, Point p) {
    return {pose.xx * p.x + pose.xy * p.y + pose.tx, pose.yx * p.x + pose.yy * p.y + pose.ty};
  }
  /// The pose that applies `b`, then `a`.
  friend constexpr Pose operator*(const Pose& a, const Pose& b) {
    const Point shift = a * b.translation();
    return {a.xx * b.xx + a.xy * b.yx, a.xx * b.xy + a.xy * b.yy, shift.x,
            a.yx * b.xx + a.yy * b.yx, a.yx * b.xy + a.yy * b.yy, shift.y};
  }

 private:
  constexpr double scaled_cosine() const { return ((mirrored() ? -xx : xx) + yy) / 2; }
  // Adding zero turns -0 into 0.
  constexpr double scaled_sine() const { return ((mirrored() ? -yx : yx) - xy) / 2 + 0.0; }
};

}  // namespace contourmatch
