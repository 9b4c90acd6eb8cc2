#pragma once

#include "trace/outline.hpp"

namespace contourmatch::detail {

/// Whether a light part may as well be a sheet that the real part lies on, or a turned picture with
/// black corners. It then has four sides, unless the border cuts it, and is plain but for something
/// darker, which is not just the background seen through a convex hole. `photograph` has 8 bits.
bool may_be_sheet(const TracedPart& part, const cv::Mat& photograph);

}  // namespace contourmatch::detail
