// How a caller follows a long run, and cancels it.
#pragma once

#include <functional>
#include <optional>

namespace contourmatch {

struct Progress {
  double done = 0;              ///< The share of the work that is done, from 0 to 1.
  std::optional<double> value;  ///< The best value so far.
  std::optional<double> lower_bound;
};

/// Called every few milliseconds of a long run, on the caller's thread. Return false to cancel.
using Monitor = std::function<bool(const Progress&)>;

}  // namespace contourmatch
