#include "files/camera_fields.hpp"

#include <yaml-cpp/yaml.h>

#include <algorithm>

#include "contourmatch/error.hpp"
#include "files/limits.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {

CameraFields::CameraFields(std::string_view text) {
  text = trim(text);
  if (text.starts_with('<')) {
    pugi::xml_document document;
    if (!document.load_buffer(text.data(), text.size())) {
      throw InputError("the XML is damaged or cut off; save it again");
    }
    add(document, "", 0);
    return;
  }
  // OpenCV's first line is not quite YAML.
  text.remove_prefix(text.starts_with("%YAML") ? std::min(text.find('\n'), text.size()) : 0);
  try {
    add(YAML::Load(std::string(text)), "", 0);
  } catch (const YAML::Exception& error) {
    fail_at(std::max(error.mark.line, 0) + 1, "it is no YAML, JSON or XML (" + error.msg + ")");
  }
}

std::vector<std::string> CameraFields::words(Names names) const {
  for (const char* name : names) {
    if (const auto found = fields_.find(name);
        found != fields_.end() && !found->second.words.empty()) {
      return found->second.words;
    }
  }
  return {};
}

std::vector<double> CameraFields::numbers(Names names) const {
  std::vector<double> values;
  for (const std::string& word : words(names)) {
    const std::optional<double> value = parse_number(word);
    if (!value) {
      throw InputError(excerpt(word) + " stands where a number should");
    }
    values.push_back(*value);
  }
  return values;
}

bool CameraFields::repeats(Names names) const {
  return std::ranges::any_of(names, [&](const char* name) { return repeated_.contains(name); });
}

std::optional<std::string> CameraFields::enter(const std::string& outer, std::string_view key,
                                               std::size_t depth) {
  constexpr std::size_t most_nodes = 1'000'000;  // YAML's aliases can multiply without end.
  if (depth > max_nesting || ++nodes_ > most_nodes) {
    throw InputError("is too large or too deeply nested for a camera file");
  }
  std::string name = lower_case(key);
  std::erase(name, '_');
  if (name.empty() || name == "data") {
    return outer;
  }
  Field& field = fields_[name];
  if (!field.words.empty()) {
    repeated_.insert(name);
    if (field.depth <= depth) {
      return std::nullopt;
    }
  }
  field = {{}, depth};
  return name;
}

void CameraFields::add(const YAML::Node& node, const std::string& name, std::size_t depth) {
  if (node.IsScalar()) {
    fields_[name].words.push_back(lower_case(node.Scalar()));
  }
  for (const auto& child : node) {
    if (const auto inner = enter(name, node.IsMap() ? child.first.Scalar() : "", depth)) {
      add(node.IsMap() ? child.second : static_cast<const YAML::Node&>(child), *inner, depth + 1);
    }
  }
}

void CameraFields::add(pugi::xml_node node, const std::string& name, std::size_t depth) {
  for (std::string_view rest = trim(node.value()); !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n"));
    fields_[name].words.push_back(lower_case(word));
    rest = trim(rest.substr(word.size()));
  }
  for (const pugi::xml_node child : node.children()) {
    if (const auto inner = enter(name, child.name(), depth)) {
      add(child, *inner, depth + 1);
    }
  }
}

}  // namespace contourmatch::detail
