#pragma once

#include <chrono>
#include <cstdint>

#include "contourmatch/match.hpp"

namespace contourmatch::detail {

/// Keeps a run's time limit, and reports to its monitor now and then.
class Watch {
 public:
  /// A `budget` of checks is a time limit that every machine reaches at the same point.
  explicit Watch(std::size_t budget) : budget_(budget) {}
  Watch(std::optional<double> time_limit, Monitor monitor)
      : monitor_(std::move(monitor)), time_limit_(time_limit) {}

  /// Sets the time limit, unless there is one.
  void limit_by_default(double seconds) { time_limit_ = time_limit_.value_or(seconds); }

  /// Why the run must stop, if it must. `describe` gives the Progress, when one is due.
  template <typename Describe>
  std::optional<Stop> check(Describe describe) {
    if (budget_-- == 0) {
      return Stop::time_limit;
    }
    if (!time_limit_ && !monitor_) {
      return std::nullopt;
    }
    const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    if (time_limit_ && seconds >= *time_limit_) {
      return Stop::time_limit;
    }
    if (monitor_ && seconds >= next_report_) {
      next_report_ = seconds + seconds_between_reports;
      if (!monitor_(describe())) {
        return Stop::cancelled;
      }
    }
    return std::nullopt;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double seconds_between_reports = 0.01;

  Monitor monitor_;
  std::optional<double> time_limit_;
  std::size_t budget_ = SIZE_MAX;
  Clock::time_point start_ = Clock::now();
  double next_report_ = 0;
};

}  // namespace contourmatch::detail
