// A shape at low resolution, for the thousands of rough comparisons that choose where to refine.
// Nothing that is reported or proven rests on it. Its coordinates are in units of its extent.
#pragma once

#include <array>

#include "model/lanes.hpp"
#include "model/samples.hpp"

namespace contourmatch::detail {

class Sketch {
 public:
  /// The sweep's steps of 2.8 degrees keep apart the teeth of a gear that has up to fifty.
  static constexpr std::size_t turn_count = 128;
  using Profile = std::array<float, turn_count>;

  struct Partners {
    Points points;
    Points normals;
  };

  /// `outline` lies within `radius` of the origin.
  Sketch(const OutlineIndex& outline, double radius);

  /// How far the tables reach from the origin. Farther points use their rim.
  double extent() const { return extent_; }
  /// Even samples, in the outline's own units.
  std::span<const Sample> samples() const { return samples_; }
  double spacing() const { return spacing_; }
  /// Every fourth sample, to compare with another sketch.
  std::span<const Points> probes() const { return probes_; }

  /// About the nearest points of the outline, by one look-up each. A sample stands for a short
  /// stretch of its tangent.
  Partners partners(Points points) const {
    const Integers cells = cell_of(points);
    const Site& a = sites_[cells_[cells[0]]];
    const Site& b = sites_[cells_[cells[1]]];
    const Site& c = sites_[cells_[cells[2]]];
    const Site& d = sites_[cells_[cells[3]]];
    const Points sites{Floats{a.x, b.x, c.x, d.x}, Floats{a.y, b.y, c.y, d.y}};
    const Points normals{Floats{a.normal_x, b.normal_x, c.normal_x, d.normal_x},
                         Floats{a.normal_y, b.normal_y, c.normal_y, d.normal_y}};
    const Floats along = dot(points - sites, perpendicular(normals));
    return {sites + at_most(at_least(along, -reach_), reach_) * perpendicular(normals), normals};
  }

  /// For each turn about the origin, the mean d² from `other`, scaled and turned, to this shape.
  Profile sweep(const Sketch& other, double scale, bool mirrored) const;

 private:
  static constexpr std::size_t sample_count = 256;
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

  static Integers line_of(Floats coordinates) {
    const Floats cells = (coordinates + 1) * (side / 2.0F);
    return truncated(at_most(at_least(cells, Floats{}), broadcast(side - 1)));
  }
  static Integers cell_of(Points points) { return line_of(points.x) * side + line_of(points.y); }
  void fill_cells();
  void fill_rings();

  std::vector<Sample> samples_;
  double spacing_;
  double extent_;
  Floats reach_;
  std::vector<Site> sites_;
  std::vector<Points> probes_;
  std::vector<Polar> polar_samples_;
  /// The site that is nearest to each cell of a square grid.
  std::array<std::uint8_t, std::size_t{side} * side> cells_;
  /// d² on circles about the origin, where a turn is a cyclic shift. A ring runs on past its start.
  std::array<std::array<float, turn_count + turn_block>, ring_count> rings_;
};

}  // namespace contourmatch::detail
