#pragma once

#include <memory>
#include <mutex>

namespace contourmatch::detail {

/// A value made on first use, by whichever thread asks first, and never changed afterwards.
template <typename Value>
class Lazy {
 public:
  template <typename Make>
  const Value& get(Make make) const {
    // Not make_unique, which would move the value: some cannot be moved, and some are large.
    std::call_once(made_, [&] { value_.reset(new Value(make())); });
    return *value_;
  }

 private:
  mutable std::once_flag made_;
  mutable std::unique_ptr<const Value> value_;
};

}  // namespace contourmatch::detail
