#pragma once

#include "contour/samples.hpp"

namespace contourmatch::detail {

/// A sample of the moving shape, and the point of the fixed one that it is taken to be.
struct Correspondence {
  Sample sample;
  Point point;
  Point normal;  ///< Zero at a lone point.
};

}  // namespace contourmatch::detail
