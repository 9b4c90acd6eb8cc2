#pragma once

#include <string>
#include <vector>

#include "report/json.hpp"

namespace contourmatch::tools {

/// The doubts about one result. Its JSON line lists them, whatever the log was set to show.
class Warnings {
 public:
  Warnings() = default;
  explicit Warnings(const std::vector<std::string>& logged) { include(logged); }

  /// Logs a warning, and lists it.
  void raise(const std::string& message);
  /// Lists warnings whose logging is another's business, as an input's is.
  Warnings& include(const std::vector<std::string>& logged);

  Json json() const { return messages_; }

 private:
  std::vector<std::string> messages_;
};

}  // namespace contourmatch::tools
