// Point-pair features (Drost, Ulrich, Navab and Ilic, 2010), in the plane: where one oriented edge
// point lies in the frame of another, the reference point. No rigid motion changes that, so a pair
// in a scene can vote for the model's reference points that have the same feature.
#pragma once

#include <cstdint>
#include <vector>

#include "contour/contour.hpp"

namespace contourmatch::detail {

struct OrientedPoint {
  Point point;
  Point normal;
  std::uint8_t heading;  ///< The normal's angle, in 256ths of a turn.
};

/// Even samples about `spacing` apart. One on a chain, which has no outer side, comes twice.
std::vector<OrientedPoint> oriented_points(const Contour& outline, double spacing);

/// One edge point, in the frame of a reference point and its normal.
struct PointPairFeature {
  Point offset;
  std::uint8_t turn;

  static PointPairFeature of(const OrientedPoint& other, const OrientedPoint& from) {
    const Point offset = other.point - from.point;
    return {{dot(from.normal, offset), cross(from.normal, offset)},
            static_cast<std::uint8_t>(other.heading - from.heading)};
  }
  PointPairFeature scaled(double factor) const { return {factor * offset, turn}; }
  PointPairFeature mirrored() const {
    return {{offset.x, -offset.y}, static_cast<std::uint8_t>(-turn)};
  }
  /// With solid and void exchanged.
  PointPairFeature inverted() const { return {-offset, turn}; }
};

class PointPairTable {
 public:
  explicit PointPairTable(const Contour& model);

  const std::vector<OrientedPoint>& points() const { return points_; }
  double spacing() const { return spacing_; }
  /// Pairs that are farther apart are not listed.
  double range() const { return cell_ * (side / 2.0 - 1); }

  /// The numbers of the points that are the reference of such a feature. It must lie within the
  /// range.
  std::span<const std::uint16_t> references(const PointPairFeature& feature) const {
    const std::size_t key = key_of(feature);
    return {references_.data() + starts_[key], starts_[key + 1] - starts_[key]};
  }

 private:
  static constexpr int side = 32;
  static constexpr int turn_bins = 16;
  static constexpr std::size_t key_count = std::size_t{side} * side * turn_bins;

  /// Bins are centred on 0, where the many pairs along one straight edge fall.
  std::size_t key_of(const PointPairFeature& feature) const {
    const auto bin = [&](double value) {
      return static_cast<int>(value * per_cell_ + (side + 1) / 2.0);
    };
    const int turn = (feature.turn + 128 / turn_bins) / (256 / turn_bins) % turn_bins;
    return (bin(feature.offset.x) * side + bin(feature.offset.y)) * turn_bins + turn;
  }

  double spacing_;
  double cell_;
  double per_cell_;
  std::vector<OrientedPoint> points_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint16_t> references_;
};

}  // namespace contourmatch::detail
