// Local evidence for where a model lies: pairs of oriented edge points. How the second point of a
// pair looks from the first does not change under a rigid motion, so a pair seen in a scene can
// vote for the model's points from which something looks the same.
#pragma once

#include <cstdint>
#include <vector>

#include "model/outline.hpp"

namespace contourmatch::detail {

struct OrientedPoint {
  Point point;
  Point normal;
  std::uint8_t heading;  ///< The normal's angle, in 256ths of a turn.
};

/// Even samples about `spacing` apart. One on a chain, which has no outer side, comes twice.
std::vector<OrientedPoint> oriented_points(const Outline& outline, double spacing);

/// How one edge point looks from another, in the frame of that one's normal.
struct PairView {
  Point offset;
  std::uint8_t turn;

  static PairView of(const OrientedPoint& other, const OrientedPoint& from) {
    const Point offset = other.point - from.point;
    return {{dot(from.normal, offset), cross(from.normal, offset)},
            static_cast<std::uint8_t>(other.heading - from.heading)};
  }
  PairView scaled(double factor) const { return {factor * offset, turn}; }
  PairView mirrored() const { return {{offset.x, -offset.y}, static_cast<std::uint8_t>(-turn)}; }
  /// With solid and void exchanged.
  PairView inverted() const { return {-offset, turn}; }
};

class PairTable {
 public:
  explicit PairTable(const Outline& model);

  const std::vector<OrientedPoint>& points() const { return points_; }
  double spacing() const { return spacing_; }
  /// Pairs that are farther apart are not listed.
  double range() const { return cell_ * (side / 2.0 - 1); }

  /// The numbers of the points that have this view of some other. It must lie within the range.
  std::span<const std::uint16_t> viewers(const PairView& view) const {
    const std::size_t key = key_of(view);
    return {viewers_.data() + starts_[key], starts_[key + 1] - starts_[key]};
  }

 private:
  static constexpr int side = 32;
  static constexpr int turn_bins = 16;
  static constexpr std::size_t key_count = std::size_t{side} * side * turn_bins;

  /// Bins are centred on 0, where the many pairs along one straight edge fall.
  std::size_t key_of(const PairView& view) const {
    const auto bin = [&](double value) {
      return static_cast<int>(value * per_cell_ + (side + 1) / 2.0);
    };
    const int turn = (view.turn + 128 / turn_bins) / (256 / turn_bins) % turn_bins;
    return (bin(view.offset.x) * side + bin(view.offset.y)) * turn_bins + turn;
  }

  double spacing_;
  double cell_;
  double per_cell_;
  std::vector<OrientedPoint> points_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint16_t> viewers_;
};

}  // namespace contourmatch::detail
