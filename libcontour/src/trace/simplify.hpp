#pragma once

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// Those vertices of the ring, at least three, that keep all of it within `tolerance`.
Path simplify_ring(const Path& ring, double tolerance);

}  // namespace contourmatch::detail
