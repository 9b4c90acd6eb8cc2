#pragma once

#include <vector>

#include "contourmatch/inspect.hpp"

namespace contourmatch::detail {

/// One circle of the reference, through a lot.
struct Gauge {
  Circle nominal;
  std::vector<Point> readings;  ///< Each a part's number, from 1, and its diameter.
};

}  // namespace contourmatch::detail
