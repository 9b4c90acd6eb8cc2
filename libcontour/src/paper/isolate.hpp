// A photograph with the desk painted out, so that the part lies on paper alone.
#pragma once

#include "paper/sides.hpp"

namespace contourmatch::detail {

struct Isolated {
  cv::Mat picture;
  cv::Rect window;                 ///< Round the sheet, and what overhangs it.
  bool has_lost_overhang = false;  ///< The part runs on to a desk that it cannot be told from.
};

/// `photograph` is 8-bit grey or BGR. What overhangs the sheet is matted from the desk by its
/// colour, and kept.
Isolated isolate_on_paper(const cv::Mat& photograph, const PaperSides& sides,
                          const Calibration& lens);

}  // namespace contourmatch::detail
