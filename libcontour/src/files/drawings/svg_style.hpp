// As much of CSS as says whether an element shows, and whether it is filled.
#pragma once

#include <map>
#include <pugixml.hpp>
#include <string>
#include <vector>

namespace contourmatch::detail {

/// Without the prefix of its namespace, if that is SVG's.
std::string_view svg_name(pugi::xml_node element);

/// What an element has, and hands down.
struct SvgStyle {
  bool is_displayed = true;
  bool is_visible = true;
  bool has_fill = true;
  bool has_stroke = false;
  bool is_fill_clear = false;
  bool is_stroke_clear = false;
  std::string_view unread;  ///< A property that changes the geometry, and is not heeded.

  bool is_filled() const { return has_fill && !is_fill_clear; }
  bool is_stroked() const { return has_stroke && !is_stroke_clear; }
};

class StyleSheet {
 public:
  /// Knows selectors of names, classes and ids, and of their descendants. `text` is the whole file,
  /// whose DTD may abbreviate styles.
  StyleSheet(const std::vector<pugi::xml_node>& style_elements, std::string_view text);

  SvgStyle style_of(pugi::xml_node element, SvgStyle inherited) const;

 private:
  struct Rule {
    std::vector<std::string> compounds;  ///< The outermost first.
    std::string declarations;
    std::ptrdiff_t specificity = 0;
    std::size_t order = 0;
  };

  void add_rules(std::string css);

  std::multimap<std::string, Rule, std::less<>> rules_;  ///< By their last name, class or id.
  std::map<std::string, std::string_view, std::less<>> entities_;
};

}  // namespace contourmatch::detail
