// A shape at low resolution, for the thousands of rough comparisons that choose where to refine.
// Nothing that is reported or proven rests on it.
#pragma once

#include <array>
#include <cstdint>

#include "model/samples.hpp"

namespace contourmatch::detail {

class Sketch {
 public:
  static constexpr std::size_t sample_count = 256;
  /// The sweep's steps of 2.8 degrees keep apart the teeth of a gear that has up to fifty.
  static constexpr std::size_t turn_count = 128;
  using Profile = std::array<float, turn_count>;

  /// `outline` lies within `radius` of the origin.
  Sketch(const OutlineIndex& outline, double radius);

  /// A sample stands for the stretch of its tangent that reaches this far on either side.
  double reach() const { return reach_; }
  /// How far the tables reach from the origin.
  double extent() const { return extent_; }
  std::span<const Sample> samples() const { return samples_; }

  /// A sample that is about the nearest to `point`, by one look-up.
  const Sample& near(Point point) const {
    return samples_[cells_[cell_of(point.y) * side + cell_of(point.x)]];
  }

  /// For each turn about the origin, the mean d² from `other`, scaled and turned, to this shape,
  /// in squares of this sketch's extent.
  Profile sweep(const Sketch& other, double scale, bool mirrored) const;

 private:
  static constexpr int side = 64;
  static constexpr std::size_t ring_count = 24;

  struct Polar {
    float radius;
    std::uint32_t turn;
  };

  int cell_of(double coordinate) const {
    const double cell = coordinate * cells_per_unit_ + side / 2.0;
    return static_cast<int>(std::min(std::max(cell, 0.0), side - 1.0));
  }
  void fill_cells();
  void fill_rings();

  std::vector<Sample> samples_;
  std::vector<Polar> polar_samples_;
  double extent_;
  double cells_per_unit_;
  double reach_;
  std::array<std::uint8_t, std::size_t{side} * side> cells_;
  /// d² on circles about the origin, in squared extents. There a turn is a cyclic shift.
  std::array<Profile, ring_count> rings_;
};

}  // namespace contourmatch::detail
