#include "propose/point_pair_features.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

namespace contourmatch::detail {
namespace {

/// In radii. A normal that is 3 degrees off moves the farthest feature by about one cell.
constexpr double cell_size = 0.1;
constexpr double least_spacing = 1.0 / 16;
constexpr double most_points = 300;
constexpr double least_points = 48;

}  // namespace

std::vector<OrientedPoint> oriented_points(const Contour& outline, double spacing) {
  const auto count = static_cast<std::size_t>(outline.length() / spacing) + 1;
  std::vector<OrientedPoint> points;
  points.reserve(count);
  for (const Sample& sample : sample_with_normals(outline.index(), count)) {
    const double turns = std::atan2(sample.normal.y, sample.normal.x) / (2 * std::numbers::pi);
    const auto heading = static_cast<std::uint8_t>(std::lround(256 * turns));
    points.push_back({sample.point, sample.normal, heading});
    if (!outline.has_polarity(sample.segment)) {
      points.push_back({sample.point, -sample.normal, static_cast<std::uint8_t>(heading + 128)});
    }
  }
  return points;
}

PointPairTable::PointPairTable(const Contour& model)
    : spacing_(std::clamp(least_spacing * model.radius(), model.length() / most_points,
                          model.length() / least_points)),
      cell_(cell_size * model.radius()),
      per_cell_(1 / cell_),
      points_(oriented_points(model, spacing_)),
      starts_(key_count + 1) {
  struct Entry {
    std::uint16_t key;
    std::uint16_t reference;
  };
  std::vector<Entry> entries;
  entries.reserve(points_.size() * points_.size());
  std::vector<int> last_reference(key_count, -1);
  const double squared_range = range() * range();
  for (int reference = 0; reference < std::ssize(points_); ++reference) {
    for (const OrientedPoint& other : points_) {
      const PointPairFeature feature = PointPairFeature::of(other, points_[reference]);
      if (squared_norm(feature.offset) < squared_range) {
        const std::size_t key = key_of(feature);
        if (std::exchange(last_reference[key], reference) != reference) {
          entries.push_back(
              {static_cast<std::uint16_t>(key), static_cast<std::uint16_t>(reference)});
          ++starts_[key];
        }
      }
    }
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  references_.resize(entries.size());
  for (const Entry& entry : entries) {
    references_[--starts_[entry.key]] = entry.reference;
  }
}

}  // namespace contourmatch::detail
