// Four floats at a time, as every 64-bit processor can, for the loops that need few digits.
#pragma once

#include <cstddef>
#include <cstdint>

#include "contourmatch/pose.hpp"

namespace contourmatch::detail {

inline constexpr std::size_t lane_count = 4;
using Floats = float __attribute__((vector_size(lane_count * sizeof(float))));
using Integers = std::int32_t __attribute__((vector_size(lane_count * sizeof(std::int32_t))));

inline Floats broadcast(double value) {
  return Floats{} + static_cast<float>(value);
}
inline Integers truncated(Floats values) {
  return __builtin_convertvector(values, Integers);
}
inline Floats to_floats(Integers values) {
  return __builtin_convertvector(values, Floats);
}
inline double total(Floats values) {
  return (values[0] + values[1]) + (values[2] + values[3]);
}
inline double total(double value) {
  return value;
}

/// Lane by lane. A NaN becomes the limit.
template <typename Real>
Real at_least(Real value, Real limit) {
  return value > limit ? value : limit;
}
template <typename Real>
Real at_most(Real value, Real limit) {
  return value < limit ? value : limit;
}

/// A Point in each lane.
struct Points {
  Floats x{};
  Floats y{};

  void set(std::size_t lane, Point point) {
    x[lane] = static_cast<float>(point.x);
    y[lane] = static_cast<float>(point.y);
  }
  friend Points operator+(Points a, Points b) { return {a.x + b.x, a.y + b.y}; }
  friend Points operator-(Points a, Points b) { return {a.x - b.x, a.y - b.y}; }
  friend Points operator*(Floats k, Points a) { return {k * a.x, k * a.y}; }
  friend Floats dot(Points a, Points b) { return a.x * b.x + a.y * b.y; }
  friend Floats cross(Points a, Points b) { return a.x * b.y - a.y * b.x; }
  friend Points perpendicular(Points a) { return {-a.y, a.x}; }
};

/// One Pose in every lane.
struct Poses {
  explicit Poses(const Pose& pose)
      : x_axis{broadcast(pose.xx), broadcast(pose.yx)},
        y_axis{broadcast(pose.xy), broadcast(pose.yy)},
        shift{broadcast(pose.tx), broadcast(pose.ty)} {}

  friend Points linear(const Poses& pose, Points p) {
    return p.x * pose.x_axis + p.y * pose.y_axis;
  }
  friend Points operator*(const Poses& pose, Points p) { return linear(pose, p) + pose.shift; }

  Points x_axis;
  Points y_axis;
  Points shift;
};

/// The pose that scales about the origin.
constexpr Pose scaling(double factor) {
  return {.xx = factor, .yy = factor};
}

}  // namespace contourmatch::detail
