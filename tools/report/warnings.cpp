#include "report/warnings.hpp"

#include <algorithm>

#include "report/console.hpp"

namespace contourmatch::tools {

void Warnings::raise(const std::string& message) {
  log_warning(message);
  include({message});
}

Warnings& Warnings::include(const std::vector<std::string>& logged) {
  for (const std::string& message : logged) {
    if (std::string text = with_flags(message); std::ranges::count(messages_, text) == 0) {
      messages_.push_back(std::move(text));
    }
  }
  return *this;
}

}  // namespace contourmatch::tools
