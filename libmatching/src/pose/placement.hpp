// The unknowns of a match, and which of them may change.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <span>

#include "contourmatch/model.hpp"

namespace contourmatch::detail {

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double radians(double degrees) {
  return degrees * (pi / 180);
}

/// The same direction, in [-pi, pi].
inline double wrapped(double angle) {
  return std::remainder(angle, 2 * pi);
}

inline Point turned(Point vector, double angle) {
  return std::cos(angle) * vector + std::sin(angle) * perpendicular(vector);
}

/// A pose from the moving outline's frame to the fixed outline's.
struct Placement {
  double angle = 0;  ///< In radians.
  Point shift;       ///< Where the moving frame's origin lands.
  double scale = 1;
  bool mirrored = false;

  friend bool operator==(const Placement&, const Placement&) = default;

  Pose pose() const {
    const double cosine = scale * std::cos(angle);
    const double sine = scale * std::sin(angle);
    const double flip = mirrored ? -1 : 1;
    return {flip * cosine, -sine, shift.x, flip * sine, cosine, shift.y};
  }

  /// The same turn and scale, shifted so that `pivot` lands on `target`.
  Placement pinned(Point pivot, Point target) const {
    return {angle, shift + (target - pose() * pivot), scale, mirrored};
  }

  /// This placement, then a turn about a point of the fixed frame.
  Placement turned_about(Point centre, double turn) const {
    return {angle + turn, centre + turned(shift - centre, turn), scale, mirrored};
  }
};

/// `first`, then `second`, as one placement.
inline Placement compose(const Placement& second, const Placement& first) {
  return {second.angle + (second.mirrored ? -first.angle : first.angle),
          second.pose() * first.shift, second.scale * first.scale,
          second.mirrored != first.mirrored};
}

/// A bound on how far apart two placements put a point within `radius` of the moving origin.
inline double separation(const Placement& a, const Placement& b, double radius) {
  if (a.mirrored != b.mirrored) {
    return infinity;
  }
  const double turn = std::abs(wrapped(a.angle - b.angle));
  return norm(a.shift - b.shift) + (turn * a.scale + std::abs(a.scale - b.scale)) * radius;
}

/// Whether the separation from any of `others` is at most `same`.
template <typename Others, typename Projection = std::identity>
bool is_among(const Placement& placement, const Others& others, double radius, double same,
              Projection placement_of = {}) {
  const auto is_same = [&](const Placement& other) {
    return separation(placement, other, radius) <= same;
  };
  return std::ranges::any_of(others, is_same, placement_of);
}

/// A placement and its cost, as a length.
struct Fit {
  Placement placement;
  double score = infinity;
};

struct Line {
  Point origin;
  Point direction;  ///< Of unit length.
};

/// The placements that are allowed. A range whose ends are equal locks its unknown.
struct Freedom {
  Range angle{-infinity, infinity};  ///< In radians.
  Range scale{1, 1};
  std::optional<Line> line;  ///< The shift stays on it.
  bool mirror = false;

  bool turns() const { return angle.low < angle.high; }
  bool turns_freely() const { return std::isinf(angle.low); }
  bool scales() const { return scale.low < scale.high; }

  /// The values that Placement::mirrored may take.
  std::span<const bool> handedness() const {
    static constexpr std::array both{false, true};
    return std::span(both).first(mirror ? 2 : 1);
  }
  Freedom with_angle(double locked) const { return {{locked, locked}, scale, line, mirror}; }
  Freedom with_scale(double locked) const { return {angle, {locked, locked}, line, mirror}; }

  /// The allowed placement that is nearest in each unknown.
  Placement clamp(Placement placement) const;
  /// Whether `clamp` would turn the placement by no more than `slack`.
  bool allows_angle(double turn, double slack = 0) const;
};

/// Angles in degrees as `Freedom` holds them; all of them for none. Throws OptionError.
Range allowed_angles(const std::optional<Range>& angle_range);

/// The pose between the shapes' own coordinates, from their frames' origins.
inline Pose world_pose(const Placement& placement, Point moving_origin, Point fixed_origin) {
  return placement.pinned(moving_origin, fixed_origin + placement.shift).pose();
}

}  // namespace contourmatch::detail
