// The inner loop of DistanceTable, in vector registers.
#pragma once

#include <array>
#include <cstdint>

namespace contourmatch::detail {

struct MassBatch {
  static constexpr int size = 32;
  std::array<float, size> x{};  ///< In spacings.
  std::array<float, size> y{};
  std::array<float, size> weights{};
};

/// The squared distances, in squared spacings, at a node and at the one below it. Two pairs in a
/// row are a whole cell, which one load fetches.
struct NodePair {
  float own;
  float below;
};

/// A lattice, and the motion that takes masses into its plane.
struct LatticeView {
  const NodePair* pairs;
  int columns;
  int rows;
  std::array<float, 3> to_x;  ///< The factors on x and y, and the shift.
  std::array<float, 3> to_y;
};

using BatchCells = std::array<std::int32_t, MassBatch::size>;

/// A lower bound on the weighted sum of d² over the masses. It is NaN if one of their cells has a
/// node that is NaN; `cells` gets the first node of each.
float weighted_squares(const MassBatch& batch, const LatticeView& lattice, BatchCells& cells);

}  // namespace contourmatch::detail
