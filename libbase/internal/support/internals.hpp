#pragma once

namespace contourmatch {

/// The libraries' own door to the data behind a public class.
struct Internals {
  template <typename Prepared>
  static const auto& of(const Prepared& prepared) {
    return *prepared.data_;
  }
};

}  // namespace contourmatch
