#pragma once

#include <memory>

namespace contourmatch {

/// The libraries' own door to the data behind a public class.
struct Internals {
  template <typename Prepared>
  static const auto& of(const Prepared& prepared) {
    return *prepared.data_;
  }
  /// One whose data is made from `arguments`.
  template <typename Prepared, typename... Arguments>
  static Prepared make(Arguments... arguments) {
    return Prepared(Internals(),
                    std::make_shared<const typename Prepared::Data>(std::move(arguments)...));
  }
};

}  // namespace contourmatch
