#pragma once

#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Gives points that lie within `gap` of each other one number, in expected constant time.
class Junctions {
 public:
  Junctions(Point origin, double gap) : origin_(origin), gap_(gap) {}

  std::size_t number_of(Point point) {
    const Point cell = (point - origin_) / gap_;
    const std::int64_t key = std::llround(cell.x) * row + std::llround(cell.y);
    std::size_t nearest = places_.size();
    double least = gap_;
    for (int i = 0; i < 9; ++i) {
      for (auto [other, last] = cells_.equal_range(key + (i / 3 - 1) * row + i % 3 - 1);
           other != last; ++other) {
        if (const double apart = norm(places_[other->second] - point); apart <= least) {
          least = apart;
          nearest = other->second;
        }
      }
    }
    if (nearest == places_.size()) {
      cells_.emplace(key, nearest);
      places_.push_back(point);
    }
    return nearest;
  }

  /// The first point that was given this number.
  Point place_of(std::size_t number) const { return places_[number]; }

 private:
  static constexpr std::int64_t row = 1 << 24;  // More cells than a drawing has across.

  Point origin_;
  double gap_;
  Path places_;
  std::unordered_multimap<std::int64_t, std::size_t> cells_;
};

}  // namespace contourmatch::detail
