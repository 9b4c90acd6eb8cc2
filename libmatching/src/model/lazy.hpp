#pragma once

#include <mutex>
#include <optional>

namespace contourmatch::detail {

/// A value made on first use, by whichever thread asks first, and never changed afterwards.
template <typename Value>
class Lazy {
 public:
  template <typename... Arguments>
  const Value& get(const Arguments&... arguments) const {
    std::call_once(made_, [&] { value_.emplace(arguments...); });
    return *value_;
  }

 private:
  mutable std::once_flag made_;
  mutable std::optional<Value> value_;
};

}  // namespace contourmatch::detail
