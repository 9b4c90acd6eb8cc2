// The mask of least energy on a grid of eight neighbours (Boykov and Jolly, 2001), by the maximum
// flow of Boykov and Kolmogorov (2004) as OpenCV has it.
#pragma once

#include <array>
#include <opencv2/core/mat.hpp>

namespace contourmatch::detail {

/// Each pair of neighbours once: the steps from a pixel to four of its eight.
inline const std::array<cv::Point, 4> neighbour_steps{{{1, 0}, {-1, 1}, {0, 1}, {1, 1}}};

/// For each step, the cost of giving a pixel and that neighbour different labels.
using Links = std::array<cv::Mat1f, 4>;

/// Relabels the pixels of `mask` that are `free`, so as to minimise the cost of the links that are
/// cut, less the `log_odds` of the pixels that are kept. Labels are 0 and 255.
void minimum_cut(const cv::Mat1f& log_odds, const Links& links, const cv::Mat1b& free,
                 cv::Mat1b& mask);

}  // namespace contourmatch::detail
