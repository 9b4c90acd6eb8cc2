#pragma once

#include <chrono>
#include <utility>

namespace contourmatch::detail {

class Stopwatch {
 public:
  /// The milliseconds since the last lap, or since the start.
  double lap_ms() {
    const Clock::time_point now = Clock::now();
    return std::chrono::duration<double, std::milli>(now - std::exchange(last_, now)).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point last_ = Clock::now();
};

}  // namespace contourmatch::detail
