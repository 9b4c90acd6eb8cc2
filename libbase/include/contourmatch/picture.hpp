#pragma once

#include <memory>
#include <utility>

namespace contourmatch {

/// Pixels to teach a model from, or to search. `prepare`, in extract.hpp, makes one. Immutable,
/// cheap to copy, safe to share between threads.
class Picture {
 public:
  class Data;
  explicit Picture(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

 private:
  friend struct Internals;
  std::shared_ptr<const Data> data_;
};

}  // namespace contourmatch
