#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

/// Items sorted into square cells by their place, to list those near a point.
template <typename Item>
class SpatialHash {
 public:
  explicit SpatialHash(double range) : range_(range) {}

  void insert(Point place, const Item& item) {
    cells_[key(cell(place.x), cell(place.y))].push_back(item);
  }

  /// Visits every item within the range of `place`, and some beyond it, always in the same order.
  template <typename Visitor>
  void for_each_near(Point place, Visitor visit) const {
    for (const std::int64_t row : {-1, 0, 1}) {
      for (const std::int64_t column : {-1, 0, 1}) {
        const auto found = cells_.find(key(cell(place.x) + column, cell(place.y) + row));
        if (found != cells_.end()) {
          std::ranges::for_each(found->second, visit);
        }
      }
    }
  }

 private:
  static constexpr double farthest_cell = 1 << 30;

  std::int64_t cell(double coordinate) const {
    return static_cast<std::int64_t>(
        std::clamp(coordinate / range_, -farthest_cell, farthest_cell) + farthest_cell);
  }
  static std::int64_t key(std::int64_t column, std::int64_t row) {
    return row * (std::int64_t{3} << 30U) + column;
  }

  double range_;
  std::unordered_map<std::int64_t, std::vector<Item>> cells_;
};

}  // namespace contourmatch::detail
