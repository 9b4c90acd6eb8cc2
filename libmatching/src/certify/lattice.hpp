// Quick lower bounds on a mean squared distance, by square lattices. They rest on one fact: for any
// closed set, d(x)² - |x|² is concave. So if x is a weighted mean of nodes, d(x)² is at least the
// same mean of the nodes' d², less the nodes' variance about x. The loss is of second order in the
// spacing, whatever the shapes.
#pragma once

#include <vector>

#include "certify/lattice_sums.hpp"
#include "contour/contour.hpp"

namespace contourmatch::detail {

/// An outline's length, or its vertices, as weights that sum to 1 on a few points.
struct Masses {
  std::vector<MassBatch> batches;
  /// The mean d² over the outline is at least that over the masses, less this, in squared spacings.
  double variance = 0;
  double radius = 0;  ///< In spacings: no mass lies farther from the origin.
};

/// Shares each point of the outline among the four nodes round it. With `by_vertex` only vertices
/// have weight, and they stay as they are unless the lattice makes them fewer.
Masses spread_on_lattice(const Contour& outline, bool by_vertex, double spacing);

/// The squared distance to an outline at the nodes of a lattice, each found when first needed.
class DistanceTable {
 public:
  /// The lattice covers the outline and `margin` round it. With `filled`, the outline is convex and
  /// the distance is 0 inside it.
  DistanceTable(const Contour& outline, bool filled, double spacing, double margin);

  /// A lower bound on the mean d² of the outline that `from` stands for, under a rigid `pose`, with
  /// rounding allowed for. The spacings must be equal. The sum may stop once it has reached
  /// `enough`.
  double mean_square(const Masses& from, const Pose& pose, double enough);

 private:
  void fill_cell(int first_node);

  const Contour& outline_;
  bool filled_;
  double spacing_;
  Point corner_;
  int columns_;
  int rows_;
  std::vector<NodePair> pairs_;  ///< NaN until needed.
  SegmentId hint_ = 0;
};

}  // namespace contourmatch::detail
