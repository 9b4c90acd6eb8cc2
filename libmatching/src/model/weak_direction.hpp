// The direction in which edges hold a shift least: the smaller eigenvector of their normals' second
// moments (Gelfand, Ikemoto, Rusinkiewicz and Levoy, 2003).
#pragma once

#include <cmath>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

struct WeakDirection {
  Point along;      ///< Of unit length.
  double hold = 0;  ///< The normals' mean squared component along it: 0 for lines, 0.5 for a disc.
};

/// `normal_of` gives an item's unit normal. There must be an item.
template <typename Items, typename NormalOf>
WeakDirection weak_direction(const Items& items, NormalOf normal_of) {
  Point doubled;  // The mean of the normals at twice their angles, where opposite ones agree.
  for (const auto& item : items) {
    const Point normal = normal_of(item);
    doubled += Point{normal.x * normal.x - normal.y * normal.y, 2 * normal.x * normal.y} /
               static_cast<double>(items.size());
  }
  const double strongest = std::atan2(doubled.y, doubled.x) / 2;
  return {{-std::sin(strongest), std::cos(strongest)}, (1 - norm(doubled)) / 2};
}

/// Whether the edges are all parallel. Noise in the normals of a straight edge gives less hold, and
/// one end of a 1:75 bar more.
template <typename Items, typename NormalOf>
bool leaves_shift_free(const Items& items, NormalOf normal_of) {
  constexpr double least_hold = 0.003;
  return !items.empty() && weak_direction(items, normal_of).hold < least_hold;
}

}  // namespace contourmatch::detail
