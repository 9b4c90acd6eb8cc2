// The outline that a picture shows, as libcontour hands it to libmatching.
#pragma once

#include <optional>

#include "contourmatch/shape.hpp"
#include "contourmatch/warning.hpp"

namespace contourmatch::detail {

struct Silhouette {
  Shape shape;  ///< As `extract` gives it.
  Warnings warnings;
  bool is_clear = false;      ///< Of one whole part, and on edges all round.
  bool is_cut_out = false;    ///< From alpha.
  std::optional<Point> pick;  ///< That a saved model was taught with.
};

}  // namespace contourmatch::detail
