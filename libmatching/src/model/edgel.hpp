#pragma once

#include "contour/samples.hpp"
#include "support/picture_data.hpp"

namespace contourmatch::detail {

struct ModelEdgel : Edgel {
  double weight = 1;  ///< Less for a faint or a fine edge, which another picture may well lack.
  SegmentId chain = 0;
};

}  // namespace contourmatch::detail
