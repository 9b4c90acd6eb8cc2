// What one call may spend, and whom it reports to: its threads, its time limit and its monitor.
#pragma once

#include <atomic>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>

#include "contourmatch/monitor.hpp"

namespace contourmatch::detail {

/// Unwinds a search that its monitor has cancelled. The public function catches it.
struct Cancellation : std::exception {};

enum class Interruption { time_limit, cancelled };

/// A search that has a usable result at every step calls `poll`, and stops by itself. Any other
/// calls `report`, and is unwound. Both are for the thread that made the context.
class Context {
 public:
  /// `threads` is as for `parallel_for`. The monitor may be empty, and must outlive the context.
  /// The time limit is in seconds from now.
  Context(int threads, const Monitor& monitor, std::optional<double> time_limit = std::nullopt)
      : threads_(threads),
        monitor_(monitor ? &monitor : nullptr),
        time_limit_(time_limit),
        ran_out_(time_limit ? std::make_shared<std::atomic<bool>>() : nullptr) {}
  Context(int threads, Monitor&& monitor, std::optional<double> time_limit = std::nullopt) = delete;

  /// A budget of polls is a time limit that every machine reaches at the same point. The context
  /// has one thread and no monitor.
  static Context with_budget(std::size_t polls) { return Context(polls); }

  int threads() const { return threads_; }

  /// Sets the time limit, unless there is one.
  void limit_by_default(double seconds) { time_limit_ = time_limit_.value_or(seconds); }

  /// The context of a stage that must leave time for later ones: it gets `share` of what is left.
  Context stage(double share) const {
    Context part = *this;
    if (time_limit_) {
      part.time_limit_ = std::lerp(std::min(seconds(), *time_limit_), *time_limit_, share);
    }
    return part;
  }
  /// Whether the limit that it was made with has passed. Any thread may ask, and must then leave
  /// its work undone.
  bool is_out_of_time() const {
    const bool is_out = ran_out_ && time_limit_ && seconds() >= *time_limit_;
    if (is_out) {
      *ran_out_ = true;
    }
    return is_out;
  }
  /// Whether this context, or a stage of it, has left work undone.
  bool ran_out_of_time() const { return ran_out_ && *ran_out_; }

  /// Tells the monitor the share of a stage that is done, and throws Cancellation if it cancels.
  /// The time limit does not apply, as there would be no result to give.
  void report(double share) const {
    if (monitor_ != nullptr && !(*monitor_)({share})) {
      throw Cancellation();
    }
  }
  void report(std::size_t done, std::size_t count) const {
    report(static_cast<double>(done) / static_cast<double>(count));
  }

  /// Returns why the search must stop, if it must. It is cheap enough for an inner loop: `describe`
  /// is asked for the Progress only when the monitor is due one.
  template <typename Describe>
  std::optional<Interruption> poll(Describe describe) {
    if (budget_ == 0) {
      return Interruption::time_limit;
    }
    --budget_;
    if (!time_limit_ && monitor_ == nullptr) {
      return std::nullopt;
    }
    const double now = seconds();
    if (time_limit_ && now >= *time_limit_) {
      return Interruption::time_limit;
    }
    if (monitor_ != nullptr && now >= next_report_) {
      next_report_ = now + seconds_between_reports;
      if (!(*monitor_)(describe())) {
        return Interruption::cancelled;
      }
    }
    return std::nullopt;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double seconds_between_reports = 0.01;

  explicit Context(std::size_t budget) : budget_(budget) {}

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  int threads_ = 1;
  const Monitor* monitor_ = nullptr;
  std::optional<double> time_limit_;
  std::shared_ptr<std::atomic<bool>> ran_out_;
  std::size_t budget_ = SIZE_MAX;
  Clock::time_point start_ = Clock::now();
  double next_report_ = 0;
};

}  // namespace contourmatch::detail
