#include "image/surface.hpp"

#include <algorithm>
#include <opencv2/core.hpp>
#include <vector>

namespace contourmatch::detail {

Surface::Row Surface::row(double y) const {
  Row row{.scale = scale.x};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    row.terms[i] = evaluate(terms[i], scale.y * y - 1);
  }
  return row;
}

void Surface::along_row(double y, double first, double step, std::span<float> levels) const {
  std::array<float, max_degree + 1> coefficients{};
  std::ranges::copy(row(y).terms, coefficients.begin());
  const auto start = static_cast<float>(scale.x * first - 1);
  const auto stride = static_cast<float>(scale.x * step);
  const auto count = static_cast<int>(levels.size());
  for (int i = 0; i < count; ++i) {
    levels[i] = evaluate(coefficients, start + stride * static_cast<float>(i));
  }
}

Surface Surface::mapped(double gain, double offset) const {
  Surface result = *this;
  for (Coefficients& coefficients : result.terms) {
    for (double& coefficient : coefficients) {
      coefficient *= gain;
    }
  }
  result.terms[0][0] += offset;
  return result;
}

void SurfaceFit::end_row(double y) {
  double power = 1;
  for (int j = 0; j <= 2 * degree_; ++j) {
    for (int i = 0; i <= 2 * degree_ - j; ++i) {
      moments_[i][j] += power * row_moments_[i];
      level_moments_[i][j] += power * row_level_moments_[i];
    }
    power *= scale_.y * y - 1;
  }
  row_moments_ = {};
  row_level_moments_ = {};
}

Surface SurfaceFit::solve() const {
  std::vector<cv::Point> exponents;
  for (int i = 0; i <= degree_; ++i) {
    for (int j = 0; i + j <= degree_; ++j) {
      exponents.emplace_back(i, j);
    }
  }
  const int count = static_cast<int>(exponents.size());
  cv::Mat1d normal(count, count);
  cv::Mat1d right(count, 1);
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b) {
      normal(a, b) = moments_[exponents[a].x + exponents[b].x][exponents[a].y + exponents[b].y];
    }
    // A slight pull toward a level surface settles the terms that the samples leave open.
    constexpr double stiffness = 0.01;
    normal(a, a) += a == 0 ? 0 : stiffness;
    right(a) = level_moments_[exponents[a].x][exponents[a].y];
  }
  cv::Mat1d solution;
  cv::solve(normal, right, solution, cv::DECOMP_CHOLESKY);
  Surface surface{.scale = scale_};
  for (int a = 0; a < count; ++a) {
    surface.terms[exponents[a].x][exponents[a].y] = solution(a);
  }
  return surface;
}

}  // namespace contourmatch::detail
