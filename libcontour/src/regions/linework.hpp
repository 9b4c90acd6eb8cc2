// From the curves of a drawing to the rings that they mean.
#pragma once

#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

struct Linework {
  std::vector<Path> rings;  ///< They fill even-odd.
  std::vector<Path> chains;

  bool empty() const { return rings.empty() && chains.empty(); }
};

/// Loose curves become rings where they meet end to end, and else where they enclose faces; what
/// divides such a region, or does not close, stays a chain. What is drawn twice counts once, and a
/// ring that crosses itself is parted there. Other rings keep their vertices. `size` is the
/// drawing's longer side.
Linework resolve_linework(Linework drawn, double size);

}  // namespace contourmatch::detail
