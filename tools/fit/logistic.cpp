#include "logistic.hpp"

#include <opencv2/core.hpp>

namespace contourmatch::fit {

cv::Mat1d logistic_regression(const cv::Mat1d& terms, const cv::Mat1d& outcomes) {
  constexpr int steps = 25;
  cv::Mat1d design;
  cv::hconcat(cv::Mat1d::ones(terms.rows, 1), terms, design);
  cv::Mat1d precision = cv::Mat1d::zeros(design.cols, design.cols);
  for (int column = 0; column < design.cols; ++column) {
    cv::Scalar deviation;
    cv::meanStdDev(design.col(column), cv::noArray(), deviation);
    precision(column, column) = deviation[0] * deviation[0] + 1e-9;
  }
  cv::Mat1d weights = cv::Mat1d::zeros(design.cols, 1);
  for (int step = 0; step < steps; ++step) {
    cv::Mat1d chances;
    cv::exp(-design * weights, chances);
    chances = 1 / (1 + chances);
    const cv::Mat1d spread = design.mul(cv::repeat(chances.mul(1 - chances), 1, design.cols));
    weights += (design.t() * spread + precision).inv(cv::DECOMP_SVD) *
               (design.t() * (outcomes - chances) - precision * weights);
  }
  return weights;
}

}  // namespace contourmatch::fit
