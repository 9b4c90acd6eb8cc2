// Distances between two shapes. Below, d is a point's distance to the other shape's outline.
// `hausdorff`, `cmmr`, `min` and `min_vertex` are exact to 1e-9 of the shapes' size, the arc-length
// metrics to 1e-4 of their value. An empty shape is an InputError, never 0.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "contourmatch/shape.hpp"

namespace contourmatch {

enum class Metric {
  hausdorff,   ///< The largest d over every point of both outlines, not only the vertices.
  cmmr,        ///< Cox, Maitre, Minoux and Ribeiro: the sum of d² over the vertices of both.
  rms,         ///< The root of the average of the two outlines' mean d², by arc length.
  mean,        ///< The average of the two outlines' mean d, by arc length.
  hd95,        ///< The larger of the two outlines' 95th percentiles of d, by arc length.
  min,         ///< The least distance between the outlines.
  min_vertex,  ///< The least distance between a vertex of each.
  assd,  ///< The average symmetric surface distance: the mean d over both outlines pooled, by arc
         ///< length.
};

/// How distances between convex polygons of n and m vertices are found. All give the same values.
enum class Kernel {
  tuned,      ///< O(n + m), vectorised, and parallel on large polygons.
  pieces,     ///< O(n + m), as Atallah (1983) and Atallah, Ribeiro and Lifschitz (1991) give it.
  quadratic,  ///< O(nm): every vertex against every edge.
};

struct DistanceOptions {
  Metric metric = Metric::hausdorff;
  /// Rings bound regions: d is 0 inside the other shape, and `hausdorff` covers the interior too.
  bool filled = false;
  /// Measure between the two convex hulls, filled.
  bool hull = false;
  /// Any other than `tuned` needs `hull`.
  Kernel kernel = Kernel::tuned;
  /// The most threads to use; 0 for all. No result depends on it.
  int threads = 0;
  std::optional<double> within;  ///< Also give `surface_dice`, at this distance.
};

struct Distance {
  double value = 0;
  double a_to_b = 0;  ///< The metric over the points of A alone.
  double b_to_a = 0;
  /// A point of A and a point of B that lie `value` apart: for `hausdorff`, `min` and `min_vertex`.
  std::optional<std::array<Point, 2>> witness;
  /// With `hull`, between shapes: the area that the hulls share, and that over their union's.
  std::optional<double> overlap_area;
  std::optional<double> iou;
  /// The share of both outlines' length that lies `within` of the other (Nikolov and others, 2021).
  std::optional<double> surface_dice;
};

/// A shape indexed once for many queries. Immutable, cheap to copy, safe to share between threads.
class Target {
 public:
  explicit Target(Shape shape);

  const Shape& shape() const;
  /// The point of the outline that is nearest to `point`.
  Point nearest(Point point) const;
  /// Whether `point` lies in one of the polygons, or on its boundary.
  bool contains(Point point) const;

 private:
  friend struct Internals;
  struct Data;
  std::shared_ptr<const Data> data_;
};

Distance distance(const Shape& a, const Shape& b, const DistanceOptions& options = {});
Distance distance(const Shape& a, const Target& b, const DistanceOptions& options = {});

/// Whether distance(a, b, options).value <= tolerance. Stops as soon as the answer is known.
bool within(const Shape& a, const Shape& b, double tolerance, const DistanceOptions& options = {});
bool within(const Shape& a, const Target& b, double tolerance, const DistanceOptions& options = {});

}  // namespace contourmatch
