#include "certify/bound.hpp"

#include <algorithm>

namespace contourmatch::detail {
namespace {

constexpr double unit_roundoff = 0x1p-53;

}  // namespace

double vertex_count(const Pair& pair) {
  return static_cast<double>(pair.moving.vertex_count() + pair.fixed.vertex_count());
}

double rounding_error(const Pair& pair, double reach) {
  // Distances are right to 6e-14 of the coordinates, and a mean loses a unit for each of its terms.
  const double share = 1e-10 + unit_roundoff * vertex_count(pair);
  return share * (pair.moving.radius() + pair.fixed.radius() + reach);
}

double integral_error(const Pair& pair, double score) {
  if (pair.metric != Metric::rms) {
    return pair.metric == Metric::cmmr ? unit_roundoff * vertex_count(pair) * score * score : 0;
  }
  const auto directed = [&](const Contour& from, const Contour& to) {
    double squared_edge = 0;
    for (const Segment& segment : from.index().segments()) {
      squared_edge = std::max(squared_edge, squared_norm(segment.along));
    }
    const auto sites = static_cast<double>(to.vertex_count());
    const double choosing = 256 * (score * score + 9 * squared_edge);
    const double summing = 6 * static_cast<double>(from.vertex_count()) * score * score;
    return unit_roundoff * sites * (choosing + summing);
  };
  return directed(pair.moving, pair.fixed) + directed(pair.fixed, pair.moving);
}

double length_of(const Pair& pair, double value) {
  return pair.metric == Metric::cmmr ? std::sqrt(value / vertex_count(pair)) : value;
}

double value_of(const Pair& pair, double length) {
  return pair.metric == Metric::cmmr ? length * length * vertex_count(pair) : length;
}

}  // namespace contourmatch::detail
