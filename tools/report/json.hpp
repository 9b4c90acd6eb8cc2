// JSON text, built by nesting. Numbers read back to the same double.
#pragma once

#include <optional>
#include <ranges>
#include <string>
#include <string_view>

#include "contourmatch/pose.hpp"

namespace contourmatch::tools {

class Json {
 public:
  Json(bool value) : text_(value ? "true" : "false") {}
  Json(std::size_t value) : text_(std::to_string(value)) {}
  Json(double value);  ///< JSON has no NaN or infinity: they become null.
  Json(std::string_view value);
  Json(const std::string& value) : Json(std::string_view(value)) {}
  Json(const char* value) = delete;  // It would be taken for a bool.
  Json(Point point);
  Json(const Pose& pose);

  template <typename Value>
  Json(const std::optional<Value>& value) : text_(value ? Json(*value).text_ : "null") {}

  template <std::ranges::range Values>
  Json(const Values& values) : text_("[]") {
    for (const auto& value : values) {
      append(Json(value).text_);
    }
  }

  static Json object() { return verbatim("{}"); }
  /// `text` is JSON already.
  static Json verbatim(std::string text);

  /// Adds a field to an object.
  Json& add(std::string_view name, const Json& value);
  std::string line() const { return text_ + "\n"; }

 private:
  Json() = default;
  void append(std::string_view item);

  std::string text_;
};

}  // namespace contourmatch::tools
