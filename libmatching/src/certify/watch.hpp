#pragma once

#include <chrono>

#include "contourmatch/match.hpp"

namespace contourmatch::detail {

/// Keeps a run's time limit, and reports to its monitor now and then.
class Watch {
 public:
  explicit Watch(const MatchOptions& options) : options_(options) {}

  /// Why the run must stop, if it must. `describe` gives the Progress, when one is due.
  template <typename Describe>
  std::optional<Stop> check(Describe describe) {
    if (!options_.time_limit && !options_.monitor) {
      return std::nullopt;
    }
    const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    if (options_.time_limit && seconds >= *options_.time_limit) {
      return Stop::time_limit;
    }
    if (options_.monitor && seconds >= next_report_) {
      next_report_ = seconds + seconds_between_reports;
      if (!options_.monitor(describe())) {
        return Stop::cancelled;
      }
    }
    return std::nullopt;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double seconds_between_reports = 0.01;

  const MatchOptions& options_;
  Clock::time_point start_ = Clock::now();
  double next_report_ = 0;
};

}  // namespace contourmatch::detail
