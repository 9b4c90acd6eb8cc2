// As much of CSS as says whether an element shows, and how it is painted.
#pragma once

#include <map>
#include <pugixml.hpp>
#include <string>
#include <tuple>
#include <vector>

namespace contourmatch::detail {

/// Without the prefix of its namespace, if that is SVG's.
std::string_view svg_name(pugi::xml_node element);

/// What an element has, and hands down.
struct SvgStyle {
  bool is_displayed = true;
  bool is_visible = true;
  std::string fill = "#000000";  ///< A plain colour, or empty for none.
  std::string stroke;
  bool is_even_odd = false;
  bool is_fill_clear = false;
  bool is_stroke_clear = false;
  // These two are the element's own, and not handed down.
  std::string_view clip_path;
  bool shows_overflow = false;
  std::string_view unread;  ///< A property that changes the geometry, and is not heeded.

  bool is_filled() const { return !fill.empty() && !is_fill_clear; }
  bool is_stroked() const { return !stroke.empty() && !is_stroke_clear; }
};

class StyleSheet {
 public:
  /// Knows selectors of names, classes and ids, and of their descendants, and the rules for a
  /// screen. `text` is the whole file, whose DTD may abbreviate styles.
  StyleSheet(const std::vector<pugi::xml_node>& style_elements, std::string_view text);

  SvgStyle style_of(pugi::xml_node element, SvgStyle inherited) const;

 private:
  struct Declaration {
    std::string value;
    /// Of two for one property, the greater counts: importance, then specificity, then order.
    std::tuple<bool, std::ptrdiff_t, std::size_t> rank;
  };
  using Declarations = std::map<std::string, Declaration, std::less<>>;
  /// All that is declared for one selector.
  struct Rule {
    std::vector<std::string> compounds;  ///< The outermost first.
    Declarations declarations;
  };

  void add_rules(std::string_view css, std::size_t depth);
  void add_rule(std::string_view selector, std::string_view declarations);
  std::vector<const Rule*> rules_for(pugi::xml_node element) const;

  std::map<std::string, Rule, std::less<>> rules_;  ///< By their selectors.
  /// Each rule, under the rarest name, class or id of its subject, and that of its ancestors if it
  /// has any. So an element is tried against few.
  std::multimap<std::pair<std::string, std::string>, const Rule*> index_;
  std::map<std::string, std::size_t, std::less<>> uses_;  ///< Of each name, class and id in it.
  std::size_t count_ = 0;
  std::map<std::string, std::string_view, std::less<>> entities_;
};

}  // namespace contourmatch::detail
