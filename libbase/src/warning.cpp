#include "contourmatch/warning.hpp"

#include <utility>

namespace contourmatch {

Warning::Warning(std::string code, std::string_view words, const std::vector<std::string>& values)
    : code_(std::move(code)) {
  auto value = values.begin();
  bool is_option = false;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words.substr(i).starts_with("{}") && value != values.end()) {
      with_keywords_ += *value;
      with_flags_ += *value++;
      ++i;
      continue;
    }
    with_keywords_ += words[i];
    if (words[i] == '`') {
      is_option = !is_option;
      with_flags_ += is_option ? "--" : "";
    } else {
      with_flags_ += is_option && words[i] == '_' ? '-' : words[i];
    }
  }
}

Warning Warning::about(const std::string& name) const {
  Warning named = *this;
  named.with_keywords_.insert(0, name + ": ");
  named.with_flags_.insert(0, name + ": ");
  return named;
}

std::vector<std::string> texts_of(const Warnings& warnings) {
  std::vector<std::string> texts;
  texts.reserve(warnings.size());
  for (const Warning& warning : warnings) {
    texts.push_back(warning.text());
  }
  return texts;
}

}  // namespace contourmatch
