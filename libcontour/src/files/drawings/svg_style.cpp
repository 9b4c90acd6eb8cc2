#include "files/drawings/svg_style.hpp"

#include <algorithm>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

/// The pieces between any of the `signs`, trimmed, and without the empty ones.
std::vector<std::string_view> pieces_of(std::string_view text, std::string_view signs) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(signs), text.size());
    if (const std::string_view piece = trim(text.substr(0, end)); !piece.empty()) {
      pieces.push_back(piece);
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

/// The simple selectors that the element answers to.
std::vector<std::string> selectors_of(pugi::xml_node element) {
  std::vector<std::string> selectors{"*", std::string(svg_name(element)),
                                     std::string("#") + element.attribute("id").value()};
  for (const std::string_view name : pieces_of(element.attribute("class").value(), " \t\n")) {
    selectors.push_back('.' + std::string(name));
  }
  return selectors;
}

bool answers_to(pugi::xml_node element, std::string_view compound) {
  const std::vector<std::string> selectors = selectors_of(element);
  while (!compound.empty()) {
    const std::string_view simple = compound.substr(0, compound.find_first_of(".#", 1));
    if (std::ranges::find(selectors, simple) == selectors.end()) {
      return false;
    }
    compound.remove_prefix(simple.size());
  }
  return true;
}

bool is_selected(pugi::xml_node element, const std::vector<std::string>& compounds) {
  auto wanted = compounds.rbegin();
  if (!answers_to(element, *wanted++)) {
    return false;
  }
  for (pugi::xml_node above = element.parent(); !above.empty() && wanted != compounds.rend();
       above = above.parent()) {
    wanted += answers_to(above, *wanted) ? 1 : 0;
  }
  return wanted == compounds.rend();
}

}  // namespace

std::string_view svg_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.starts_with("svg:") || name.starts_with("ns0:") ? name.substr(4) : name;
}

StyleSheet::StyleSheet(const std::vector<pugi::xml_node>& style_elements, std::string_view text) {
  for (const pugi::xml_node element : style_elements) {
    for (const pugi::xml_node part : element.children()) {
      add_rules(part.value());
    }
  }
  for (const std::string_view declaration : pieces_of(text.substr(0, text.find("<svg")), "<")) {
    const std::vector<std::string_view> parts = pieces_of(declaration, "\"");
    if (declaration.starts_with("!ENTITY") && parts.size() > 1) {
      entities_['&' + std::string(trim(parts[0].substr(7))) + ';'] = parts[1];
    }
  }
}

void StyleSheet::add_rules(std::string css) {
  for (std::size_t start = 0; (start = css.find("/*", start)) != std::string::npos;) {
    const std::size_t end = std::min(css.find("*/", start + 2), css.size() - 2) + 2;
    css.replace(start, end - start, end - start, ' ');
  }
  for (const std::string_view block : pieces_of(css, "}")) {
    const std::vector<std::string_view> halves = pieces_of(block, "{");
    for (const std::string_view selector : pieces_of(halves.size() == 2 ? halves[0] : "", ",")) {
      const std::vector<std::string_view> compounds = pieces_of(selector, " \t\n>");
      if (!compounds.empty()) {
        const std::size_t last = compounds.back().find_last_of(".#");
        rules_.emplace(compounds.back().substr(last == std::string_view::npos ? 0 : last),
                       Rule{{compounds.begin(), compounds.end()},
                            std::string(halves[1]),
                            10000 * std::ranges::count(selector, '#') +
                                100 * std::ranges::count(selector, '.') + std::ssize(compounds),
                            rules_.size()});
      }
    }
  }
}

SvgStyle StyleSheet::style_of(pugi::xml_node element, SvgStyle inherited) const {
  std::map<std::string_view, std::string_view> properties;
  for (const pugi::xml_attribute attribute : element.attributes()) {
    properties[attribute.name()] = trim(attribute.value());
  }
  properties.erase("transform");
  const auto declare = [&](std::string_view declarations) {
    for (const std::string_view declaration : pieces_of(declarations, ";")) {
      if (const auto parts = pieces_of(declaration, ":!"); parts.size() > 1) {
        properties[parts[0]] = parts[1];
      }
    }
  };
  std::vector<const Rule*> matched;
  for (const std::string& selector :
       rules_.empty() ? std::vector<std::string>() : selectors_of(element)) {
    for (auto [rule, last] = rules_.equal_range(selector); rule != last; ++rule) {
      if (is_selected(element, rule->second.compounds)) {
        matched.push_back(&rule->second);
      }
    }
  }
  std::ranges::sort(matched, {},
                    [](const Rule* rule) { return std::pair(rule->specificity, rule->order); });
  for (const Rule* rule : matched) {
    declare(rule->declarations);
  }
  const std::string_view own = element.attribute("style").value();
  const auto entity = entities_.find(own);
  declare(entity == entities_.end() ? own : entity->second);

  SvgStyle style = inherited;
  for (const auto& [name, value] : properties) {
    const bool is_none = value == "none" || value == "transparent";
    const auto is_zero = [text = value] { return parse_number(text) == 0.0 || text == "0%"; };
    if (value == "inherit") {
      continue;
    }
    if (name == "display" || name == "opacity") {
      style.is_displayed &= !is_none && !is_zero();
    } else if (name == "visibility") {
      style.is_visible = value == "visible";
    } else if (name == "fill" || name == "stroke") {
      (name == "fill" ? style.has_fill : style.has_stroke) = !is_none;
    } else if (name == "fill-opacity" || name == "stroke-opacity") {
      (name == "fill-opacity" ? style.is_fill_clear : style.is_stroke_clear) = is_zero();
    } else if (!is_none && is_one_of(name, "clip-path mask transform transform-origin")) {
      style.unread = name;
    }
  }
  return style;
}

}  // namespace contourmatch::detail
