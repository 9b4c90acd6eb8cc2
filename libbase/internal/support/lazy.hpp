#pragma once

#include <atomic>
#include <memory>
#include <mutex>

namespace contourmatch::detail {

/// A value made on first use, by whichever thread asks first, and never changed afterwards. If
/// making it throws, the next to ask tries again.
template <typename Value>
class Lazy {
 public:
  template <typename Make>
  const Value& get(Make make) const {
    // Not call_once, which hangs after an exception on some systems.
    if (!is_made()) {
      const std::lock_guard lock(mutex_);
      if (!value_) {
        // Not make_unique, which would move the value: some cannot be moved, and some are large.
        value_.reset(new Value(make()));
        is_made_.store(true, std::memory_order_release);
      }
    }
    return *value_;
  }

  bool is_made() const { return is_made_.load(std::memory_order_acquire); }

 private:
  mutable std::mutex mutex_;
  mutable std::atomic<bool> is_made_ = false;
  mutable std::unique_ptr<const Value> value_;
};

}  // namespace contourmatch::detail
