#pragma once

#include <opencv2/core/mat.hpp>

namespace contourmatch::fit {

/// Logistic regression by Newton's method. `terms` has a row for each case, and `outcomes` 0 or 1.
/// Gives the constant, then a weight for each column. A Gaussian prior of deviation 1, on the
/// weights of the standardised columns, keeps a few cases from being fitted exactly.
cv::Mat1d logistic_regression(const cv::Mat1d& terms, const cv::Mat1d& outcomes);

}  // namespace contourmatch::fit
