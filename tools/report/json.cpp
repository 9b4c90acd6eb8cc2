#include "report/json.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "report/text.hpp"

namespace contourmatch::tools {

// Adding zero turns -0 into 0.
Json::Json(double value) : text_(std::isfinite(value) ? fmt::format("{}", value + 0.0) : "null") {}

Json::Json(std::string_view value) : text_("\"") {
  for (const char c : valid_utf8(value)) {
    if (c == '"' || c == '\\') {
      text_ += {'\\', c};
    } else if (static_cast<unsigned char>(c) < ' ') {
      text_ += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      text_ += c;
    }
  }
  text_ += '"';
}

Json::Json(Point point) : Json(std::array{point.x, point.y}) {}

Json::Json(const Pose& pose)
    : Json(std::array{std::array{pose.xx, pose.xy, pose.tx},
                      std::array{pose.yx, pose.yy, pose.ty}}) {}

Json Json::verbatim(std::string text) {
  Json json;
  json.text_ = std::move(text);
  return json;
}

Json& Json::add(std::string_view name, const Json& value) {
  append(Json(name).text_ + ":" + value.text_);
  return *this;
}

void Json::append(std::string_view item) {
  const char closing_bracket = text_.back();
  text_.pop_back();
  if (text_.size() > 1) {
    text_ += ',';
  }
  text_ += item;
  text_ += closing_bracket;
}

}  // namespace contourmatch::tools
