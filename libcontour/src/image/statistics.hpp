#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace contourmatch::detail {

/// The standard deviation of Gaussian noise, over the median of its absolute values.
inline constexpr double deviation_per_median = 1.4826;

/// The value that `share` of the values lie below; 0 if there is none.
template <typename Value>
Value quantile(std::vector<Value> values, double share) {
  if (values.empty()) {
    return 0;
  }
  const auto rank = std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

template <typename Value>
Value median(std::vector<Value> values) {
  return quantile(std::move(values), 0.5);
}

}  // namespace contourmatch::detail
