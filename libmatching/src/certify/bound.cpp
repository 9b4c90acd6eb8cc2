#include "certify/bound.hpp"

namespace contourmatch::detail {

double vertex_count(const Pair& pair) {
  return static_cast<double>(pair.moving.vertex_count() + pair.fixed.vertex_count());
}

double length_of(const Pair& pair, double value) {
  return pair.metric == Metric::cmmr ? std::sqrt(value / vertex_count(pair)) : value;
}

double value_of(const Pair& pair, double length) {
  return pair.metric == Metric::cmmr ? length * length * vertex_count(pair) : length;
}

}  // namespace contourmatch::detail
