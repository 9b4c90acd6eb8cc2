#pragma once

#include "contourmatch/convex_polygon.hpp"
#include "support/internals.hpp"

namespace contourmatch {

struct ConvexPolygon::Data {
  Path vertices;
  double area = 0;
};

}  // namespace contourmatch
