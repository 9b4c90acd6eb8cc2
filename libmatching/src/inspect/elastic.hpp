// The smooth bending of a part: a free-form deformation (Sederberg and Parry, 1986) on a bilinear
// grid, fitted point to line with Tukey's loss and a penalty on neighbours' differences.
#pragma once

#include "inspect/sampled_outline.hpp"

namespace contourmatch::detail {

class ElasticField {
 public:
  /// One that moves nothing.
  ElasticField() = default;
  /// Lays the part's `judged` samples on the reference, by shifts of at most `most`. An edge that
  /// is then off by more than `tolerance` does not pull.
  ElasticField(const SampledOutline& part, const std::vector<bool>& judged,
               const SampledOutline& reference, double most, double tolerance);

  Point straightened(Point point) const;
  /// The inverse.
  Point bent(Point point) const;

 private:
  struct Node {
    int number = 0;
    double weight = 0;
  };
  std::array<Node, 4> nodes_about(Point point) const;

  Point corner_;
  double cell_ = 1;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<Point> shifts_;  ///< Of the nodes, row by row.
};

}  // namespace contourmatch::detail
