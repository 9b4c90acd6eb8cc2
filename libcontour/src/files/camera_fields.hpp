// A camera file, flattened to names and values, as each program nests them in its own way.
#pragma once

#include <map>
#include <optional>
#include <pugixml.hpp>
#include <set>
#include <string>
#include <vector>

namespace YAML {  // NOLINT(readability-identifier-naming): yaml-cpp's.
class Node;
}

namespace contourmatch::detail {

/// Names are in lower case and without `_`, and a matrix's `data` go under the matrix's own name.
/// Of fields of one name, the first of the outermost counts.
class CameraFields {
 public:
  using Names = std::initializer_list<const char*>;

  /// From YAML, JSON or XML.
  explicit CameraFields(std::string_view text);

  /// What stands under the first of the names that the file has, in lower case.
  std::vector<std::string> words(Names names) const;
  std::vector<double> numbers(Names names) const;
  bool has(Names names) const { return !words(names).empty(); }
  bool repeats(Names names) const;

 private:
  struct Field {
    std::vector<std::string> words;
    std::size_t depth = 0;
  };

  /// The name that what stands under `key` goes under; none if another field has that name.
  std::optional<std::string> enter(const std::string& outer, std::string_view key,
                                   std::size_t depth);
  void add(const YAML::Node& node, const std::string& name, std::size_t depth);
  void add(pugi::xml_node node, const std::string& name, std::size_t depth);

  std::map<std::string, Field> fields_;
  std::set<std::string> repeated_;
  std::size_t nodes_ = 0;
};

}  // namespace contourmatch::detail
