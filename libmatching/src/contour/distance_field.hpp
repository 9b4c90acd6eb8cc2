// A shape at low resolution, for the thousands of rough comparisons that choose where to refine:
// a table of nearest samples, and one of squared distances in polar coordinates. Nothing that is
// reported or proven rests on it. Its coordinates are in units of its extent.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "contour/samples.hpp"

namespace contourmatch::detail {

/// Points in single precision, laid out for loops that the compiler vectorises.
struct PointBatch {
  static constexpr std::size_t size = 64;
  std::array<float, size> x;
  std::array<float, size> y;
};

class DistanceField {
 public:
  /// The sweep's steps of 2.8 degrees keep apart the teeth of a gear that has up to fifty.
  static constexpr std::size_t turn_count = 128;
  using Sweep = std::array<float, turn_count>;

  struct Correspondences {
    PointBatch points;
    PointBatch normals;
  };

  static constexpr std::size_t site_count = 256;  ///< A byte then names a site.

  /// From `site_count` even samples of an outline of `length`, within `radius` of the origin.
  DistanceField(std::span<const Sample> samples, double length, double radius);

  /// How far the tables reach from the origin. Farther points use their rim.
  double extent() const { return extent_; }
  /// Lone points have none.
  bool has_normals() const { return sites_[0].normal_x != 0 || sites_[0].normal_y != 0; }
  double spacing() const { return spacing_; }
  /// Every fourth sample, to compare with another field.
  const PointBatch& probes() const { return probes_; }

  /// About the nearest points of the outline, by one look-up each. A sample stands for a short
  /// stretch of its tangent.
  Correspondences correspondences(const PointBatch& points) const;

  /// For each turn about the origin, the mean d² from `other`, scaled and turned, to this shape.
  Sweep sweep(const DistanceField& other, double scale, bool mirrored) const;

 private:
  static constexpr int side = 48;
  static constexpr std::size_t ring_count = 20;
  /// The sweep sums this many turns at once, in registers.
  static constexpr std::size_t turn_block = 32;

  struct Site {
    float x;
    float y;
    float normal_x;
    float normal_y;
  };
  struct Polar {
    float radius;
    std::uint32_t turn;
  };

  static int line_of(float coordinate) {
    return static_cast<int>(
        std::min(side - 1.0F, std::max(0.0F, (coordinate + 1) * (side / 2.0F))));
  }
  void fill_cells();
  void fill_rings();

  double spacing_;
  double extent_;
  std::vector<Site> sites_;
  PointBatch probes_;
  std::array<Polar, turn_count> polar_samples_;
  /// The site that is nearest to each cell of a square grid.
  std::array<std::uint8_t, std::size_t{side} * side> cells_;
  /// d² on circles about the origin, where a turn is a cyclic shift. A ring runs on past its start.
  std::array<std::array<float, turn_count + turn_block>, ring_count> rings_;
};

}  // namespace contourmatch::detail
