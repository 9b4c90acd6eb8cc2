// Parsed JSON that remembers the line of each value, in 16 bytes a value: about half of what
// nlohmann's own tree takes for coordinates, and that keeps no lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

namespace contourmatch::detail {

enum class JsonKind : std::uint8_t { null, boolean, number, string, array, object };

/// The values in the order of the text, each before its children. An object's children are its keys
/// and values by turns. The first node is an array of the text's top-level values.
struct JsonDocument {
  struct Slice {
    std::uint32_t start;
    std::uint32_t size;
  };
  struct Node {
    union {
      double number;
      Slice text;       ///< Of `strings`.
      std::size_t end;  ///< Of an array or an object: the node after its last descendant.
    };
    std::uint32_t line;
    JsonKind kind;
  };

  std::deque<Node> nodes;
  std::string strings;
};

/// Throws InputError, with the line, for text that is not JSON or is over a limit.
JsonDocument parse_json(std::string_view text);

/// One value of a document. It is also the iterator over its parent's children.
class Json {
 public:
  explicit Json(const JsonDocument& document, std::size_t index = 0)
      : document_(&document), index_(index) {}

  bool is(JsonKind kind) const { return node().kind == kind; }
  std::size_t line() const { return node().line; }

  /// Of a number, or of a string that spells one.
  std::optional<double> number() const;
  /// Of a string, shortened if it is very long. Otherwise empty.
  std::string_view text() const;
  /// An object's value for `key`, which is given in lower case and found in any.
  std::optional<Json> find(std::string_view key) const;

  Json begin() const { return Json(*document_, index_ + 1); }
  Json end() const;
  bool empty() const { return begin() == end(); }
  std::size_t size() const;

  Json operator*() const { return *this; }
  Json& operator++() { return *this = end(); }
  friend bool operator==(Json, Json) = default;

 private:
  const JsonDocument::Node& node() const { return document_->nodes[index_]; }

  const JsonDocument* document_;
  std::size_t index_;
};

}  // namespace contourmatch::detail
