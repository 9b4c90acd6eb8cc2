#include "files/json/document.hpp"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <streambuf>
#include <utility>
#include <vector>

#include "contourmatch/error.hpp"
#include "files/limits.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

/// A record of an index, x and y has seven values with its keys.
constexpr std::size_t max_nodes = 8 * max_vertices;

/// No longer string bears on a shape, and LabelMe puts the whole picture in one.
constexpr std::size_t max_string_bytes = 100;

/// Lends a text to the parser, and knows how far that has read.
class TextBuffer : public std::streambuf {
 public:
  explicit TextBuffer(std::string_view text) : counted_(text.data()) {
    char* const start = const_cast<char*>(text.data());  // Only ever read.
    setg(start, start, start + text.size());
  }

  /// Of the last character read.
  std::size_t line() {
    for (; counted_ + 1 < gptr(); ++counted_) {
      line_ += *counted_ == '\n' ? 1 : 0;
    }
    return line_;
  }

  /// Passes the spaces and record separators between top-level values. False at the end.
  bool find_value() {
    while (gptr() != egptr() && (is_space(*gptr()) || *gptr() == '\x1E')) {
      gbump(1);
    }
    return gptr() != egptr();
  }

 private:
  const char* counted_;
  std::size_t line_ = 1;
};

class Recorder final : public nlohmann::json::json_sax_t {
 public:
  explicit Recorder(TextBuffer& buffer) : buffer_(buffer) { open(JsonKind::array); }

  JsonDocument finish() && {
    close();
    return std::move(document_);
  }

  bool null() override { return add_empty(JsonKind::null); }
  bool boolean(bool /*value*/) override { return add_empty(JsonKind::boolean); }
  bool binary(binary_t& /*value*/) override { return add_empty(JsonKind::null); }
  bool number_integer(number_integer_t value) override { return add_number(value); }
  bool number_unsigned(number_unsigned_t value) override { return add_number(value); }
  bool number_float(double value, const string_t& /*text*/) override { return add_number(value); }
  bool key(string_t& text) override { return string(text); }
  bool start_object(std::size_t /*size*/) override { return open(JsonKind::object); }
  bool start_array(std::size_t /*size*/) override { return open(JsonKind::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool string(string_t& text) override {
    const std::string kept = text.size() > max_string_bytes ? excerpt(text) : text;
    add(JsonKind::string).text = {static_cast<std::uint32_t>(document_.strings.size()),
                                  static_cast<std::uint32_t>(kept.size())};
    document_.strings += kept;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& error) override {
    constexpr int number_overflow = 406;
    constexpr std::size_t context_bytes = 20;
    if (error.id == number_overflow) {
      fail_at(buffer_.line(), excerpt(token) + " is too large a number; correct or remove it");
    }
    const std::size_t line = buffer_.line();
    const std::string_view message = error.what();
    const bool stray_end = open_.size() == 1 || message.find("unexpected '") != std::string::npos;
    if (!buffer_.find_value() && !stray_end) {
      fail_at(line, "the JSON is cut off; copy or save it again");
    }
    const std::string near = token.substr(token.size() - std::min(token.size(), context_bytes));
    fail_at(line, "the JSON is not valid at " + excerpt(without_escapes(near)) +
                      "; look for a stray or missing comma, bracket or quote, or a NaN");
  }

 private:
  /// The parser's last token may hold half a character, and spells control codes as "<U+000A>".
  static std::string without_escapes(std::string token) {
    token.erase(0, token.rfind('>') + 1);
    std::erase_if(token, [](char c) { return !is_ascii(c); });
    return std::string(trim(token));
  }

  JsonDocument::Node& add(JsonKind kind) {
    if (document_.nodes.size() >= max_nodes) {
      throw InputError("has more values than the limit of 10 million vertices needs; split it");
    }
    return document_.nodes.emplace_back(
        JsonDocument::Node{{}, static_cast<std::uint32_t>(buffer_.line()), kind});
  }

  bool add_empty(JsonKind kind) {
    add(kind);
    return true;
  }

  template <typename Number>
  bool add_number(Number value) {
    add(JsonKind::number).number = static_cast<double>(value);
    return true;
  }

  bool open(JsonKind kind) {
    if (open_.size() > max_nesting) {
      fail_at(buffer_.line(), "the JSON is nested over the limit of 64 levels; flatten it");
    }
    open_.push_back(&add(kind));
    return true;
  }

  bool close() {
    open_.back()->end = document_.nodes.size();
    open_.pop_back();
    return true;
  }

  TextBuffer& buffer_;
  JsonDocument document_;
  std::vector<JsonDocument::Node*> open_;
};

}  // namespace

JsonDocument parse_json(std::string_view text) {
  TextBuffer buffer(text);
  std::istream stream(&buffer);
  Recorder recorder(buffer);
  while (buffer.find_value()) {
    nlohmann::json::sax_parse(stream, &recorder, nlohmann::json::input_format_t::json,
                              /*strict=*/false, /*ignore_comments=*/true);
  }
  return std::move(recorder).finish();
}

std::optional<double> Json::number() const {
  return is(JsonKind::number) ? node().number : parse_number(trim(text()));
}

std::string_view Json::text() const {
  return is(JsonKind::string)
             ? std::string_view(document_->strings).substr(node().text.start, node().text.size)
             : std::string_view();
}

std::optional<Json> Json::find(std::string_view key) const {
  std::optional<Json> found;
  for (Json name = begin(); is(JsonKind::object) && name != end(); name = name.end().end()) {
    if (name.text().size() == key.size() && lower_case(name.text()) == key) {
      if (found) {
        fail_at(name.line(), "the key " + excerpt(key) + " stands twice in one object; keep one");
      }
      found = name.end();
    }
  }
  return found;
}

Json Json::end() const {
  return Json(*document_, is(JsonKind::array) || is(JsonKind::object) ? node().end : index_ + 1);
}

std::size_t Json::size() const {
  std::size_t count = 0;
  for (Json child = begin(); child != end(); ++child) {
    ++count;
  }
  return count;
}

}  // namespace contourmatch::detail
