#pragma once

#include "contourmatch/model.hpp"

namespace contourmatch::detail {

/// Unwinds a search that its monitor has cancelled. The public function catches it.
struct Cancellation : std::exception {};

/// Tells a monitor, if there is one, how far a stage of a search has got.
class Heartbeat {
 public:
  Heartbeat() = default;
  explicit Heartbeat(const Monitor& monitor) : monitor_(monitor ? &monitor : nullptr) {}

  void operator()(std::size_t done, std::size_t count) const {
    if (monitor_ != nullptr &&
        !(*monitor_)({static_cast<double>(done) / static_cast<double>(count)})) {
      throw Cancellation();
    }
  }

 private:
  const Monitor* monitor_ = nullptr;
};

}  // namespace contourmatch::detail
