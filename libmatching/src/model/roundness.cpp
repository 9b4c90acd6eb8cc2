#include "model/roundness.hpp"

#include <algorithm>

namespace contourmatch::detail {
namespace {

/// The sine of the angle between an edgel's normal and its ray from `pivot`.
double skew_of(const Edgel& edgel, Point pivot) {
  const Point ray = edgel.point - pivot;
  return ray == Point{} ? 0 : std::abs(cross(ray, edgel.normal)) / norm(ray);
}

/// The sine of 11 degrees, above a normal's noise. A square has a fifth of its edge within it.
constexpr double round_skew = 0.2;

}  // namespace

bool is_round_about(std::span<const ModelEdgel> edgels, Point pivot) {
  constexpr double least_share = 0.7;
  double balance = 0;
  for (const ModelEdgel& edgel : edgels) {
    balance += edgel.weight * ((skew_of(edgel, pivot) < round_skew ? 1 : 0) - least_share);
  }
  return balance > 0;
}

// Iteratively reweighted least squares, with Cauchy's weights, on the distances to the normals.
std::optional<Point> pivot_of(std::span<const ModelEdgel> edgels) {
  constexpr int rounds = 8;
  Point pivot;
  for (int round = 0; round < rounds; ++round) {
    Point first_row;
    Point second_row;
    Point sums;
    for (const ModelEdgel& edgel : edgels) {
      const Point tangent = perpendicular(edgel.normal);
      const double weight = edgel.weight / (1 + std::pow(skew_of(edgel, pivot) / round_skew, 2));
      first_row += weight * tangent.x * tangent;
      second_row += weight * tangent.y * tangent;
      sums += weight * dot(edgel.point, tangent) * tangent;
    }
    const double determinant = cross(first_row, second_row);
    if (!(determinant > 0)) {
      return std::nullopt;
    }
    pivot = Point{cross(sums, second_row), cross(first_row, sums)} / determinant;
  }
  return is_round_about(edgels, pivot) ? std::optional(pivot) : std::nullopt;
}

std::vector<ModelEdgel> turning_edgels(std::span<const ModelEdgel> edgels, Point pivot,
                                       double pitch) {
  // Nearer to the pivot than this many pixels, the pivot's own error would skew any edge.
  constexpr double least_arm = 3;
  std::vector<ModelEdgel> turning;
  std::ranges::copy_if(edgels, std::back_inserter(turning), [&](const ModelEdgel& edgel) {
    return skew_of(edgel, pivot) > 2 * round_skew && norm(edgel.point - pivot) > least_arm * pitch;
  });
  return turning;
}

}  // namespace contourmatch::detail
