#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace contourmatch::detail {

/// Weighted least squares on a row of unknowns, where an equation joins up to three neighbours.
class Pentadiagonal {
 public:
  struct Estimate {
    double mean = 0;
    double variance = 0;
  };

  explicit Pentadiagonal(std::size_t count) : rows_(count + 2) {}

  /// The equation x[i] = pull / weight.
  void add(std::size_t i, double weight, double pull) {
    rows_[i].band[0] += weight;
    rows_[i].right += pull;
  }

  /// The equation factors . (x[first], x[first + 1], x[first + 2]) = value.
  void add(std::size_t first, const std::array<double, 3>& factors, double value, double weight) {
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = i; j < 3; ++j) {
        rows_[first + i].band[j - i] += weight * factors[i] * factors[j];
      }
      rows_[first + i].right += weight * factors[i] * value;
    }
  }

  /// Factors the matrix as L D L'. The way back also gives the band of its inverse, by Takahashi's
  /// recurrence. The equations must fix every unknown.
  std::vector<Estimate> solve() && {
    const std::size_t count = rows_.size() - 2;
    for (std::size_t i = 0; i < count; ++i) {
      const auto [diagonal, next, after] = rows_[i].band;
      const double inverse = 1 / diagonal;
      rows_[i].band = {inverse, next * inverse, after * inverse};
      rows_[i + 1].band[0] -= next * next * inverse;
      rows_[i + 1].band[1] -= next * after * inverse;
      rows_[i + 2].band[0] -= after * after * inverse;
      rows_[i + 1].right -= next * inverse * rows_[i].right;
      rows_[i + 2].right -= after * inverse * rows_[i].right;
    }
    std::vector<Estimate> x(count + 2);
    double covariance = 0;  // Of the two unknowns after the one in hand.
    for (std::size_t i = count; i-- > 0;) {
      const auto [inverse, next, after] = rows_[i].band;
      const double with_after = -next * covariance - after * x[i + 2].variance;
      covariance = -next * x[i + 1].variance - after * covariance;
      x[i] = {rows_[i].right * inverse - next * x[i + 1].mean - after * x[i + 2].mean,
              inverse - next * covariance - after * with_after};
    }
    x.resize(count);
    return x;
  }

 private:
  struct Row {
    std::array<double, 3> band{};  ///< From the diagonal to the right.
    double right = 0;
  };

  std::vector<Row> rows_;
};

}  // namespace contourmatch::detail
