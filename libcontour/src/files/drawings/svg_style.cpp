#include "files/drawings/svg_style.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "files/drawings/svg_colour.hpp"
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

/// The names, classes and ids that a compound selector consists of.
std::vector<std::string_view> parts_of(std::string_view compound) {
  std::vector<std::string_view> parts;
  while (!compound.empty()) {
    compound.remove_prefix(
        parts.emplace_back(compound.substr(0, compound.find_first_of(".#", 1))).size());
  }
  return parts;
}

bool answers_to(pugi::xml_node element, std::string_view compound) {
  const std::vector<std::string> selectors = selectors_of(element);
  return std::ranges::all_of(parts_of(compound), [&](std::string_view part) {
    return std::ranges::find(selectors, part) != selectors.end();
  });
}

std::string without_comments(std::string css) {
  for (std::size_t start = 0; (start = css.find("/*", start)) != std::string::npos;) {
    const std::size_t end = std::min(css.find("*/", start + 2), css.size() - 2) + 2;
    css.replace(start, end - start, end - start, ' ');
  }
  return css;
}

/// Where the block that opens at `start` closes.
std::size_t end_of_block(std::string_view css, std::size_t start) {
  std::size_t end = start + 1;
  for (int open = 1; end < css.size(); ++end) {
    open += css[end] == '{' ? 1 : css[end] == '}' ? -1 : 0;
    if (open == 0) {
      break;
    }
  }
  return end;
}

/// Calls `declare(name, value, is_important)` for each of a list of declarations.
template <typename Declare>
void for_each_declaration(std::string_view list, Declare declare) {
  for (const std::string_view declaration : pieces_of(list, ";")) {
    if (const auto parts = pieces_of(declaration, ":!"); parts.size() > 1) {
      declare(parts[0], parts[1], parts.back() == "important");
    }
  }
}

void apply_property(std::string_view name, std::string_view value, SvgStyle& style) {
  const bool is_none = value == "none" || value == "transparent";
  const auto is_zero = [&] { return parse_number(value) == 0.0 || value == "0%"; };
  if (name == "display" || name == "opacity") {
    style.is_displayed &= !is_none && !is_zero();
  } else if (name == "visibility") {
    style.is_visible = value == "visible";
  } else if (name == "fill" || name == "stroke") {
    (name == "fill" ? style.fill : style.stroke) = is_none ? "" : plain_colour(value);
  } else if (name == "fill-opacity" || name == "stroke-opacity") {
    (name == "fill-opacity" ? style.is_fill_clear : style.is_stroke_clear) = is_zero();
  } else if (name == "fill-rule") {
    style.is_even_odd = value == "evenodd";
  } else if (name == "overflow") {
    style.shows_overflow = is_one_of(value, "visible auto");
  } else if (name == "clip-path" && !is_none) {
    style.clip_path = value;
  } else if (!is_none && is_one_of(name, "mask transform transform-origin")) {
    style.unread = name;
  }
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
      add_rules(without_comments(part.value()), 0);
    }
  }
  for (const std::string_view declaration : pieces_of(text.substr(0, text.find("<svg")), "<")) {
    const std::vector<std::string_view> parts = pieces_of(declaration, "\"");
    if (declaration.starts_with("!ENTITY") && parts.size() > 1) {
      entities_['&' + std::string(trim(parts[0].substr(7))) + ';'] = parts[1];
    }
  }
}

void StyleSheet::add_rules(std::string_view css, std::size_t depth) {
  constexpr std::size_t deepest = 4;
  for (std::size_t start = 0; (start = css.find('{')) != std::string_view::npos;) {
    const std::size_t end = end_of_block(css, start);
    std::string_view head = css.substr(0, start);
    head = trim(head.substr(head.rfind(';') + 1));  // Past any @import.
    const std::string_view block = css.substr(start + 1, end - start - 1);
    if (!head.starts_with('@')) {
      std::ranges::for_each(pieces_of(head, ","),
                            [&](std::string_view selector) { add_rule(selector, block); });
    } else if (head.starts_with("@media") && depth < deepest &&
               std::ranges::any_of(pieces_of(head.substr(6), ","), [](std::string_view medium) {
                 return medium == "screen" || medium == "all" || medium == "only screen";
               })) {
      add_rules(block, depth + 1);
    }
    css.remove_prefix(std::min(end + 1, css.size()));
  }
}

void StyleSheet::add_rule(std::string_view selector, std::string_view declarations) {
  const std::vector<std::string_view> compounds = pieces_of(selector, " \t\n>");
  if (compounds.empty()) {
    return;
  }
  const auto [place, is_new] =
      rules_.try_emplace(std::string(selector), Rule{{compounds.begin(), compounds.end()}});
  Rule& rule = place->second;
  const auto rarest_of = [&](std::span<const std::string_view> some) {
    std::pair<std::size_t, std::string> rarest(SIZE_MAX, "");
    for (const std::string_view compound : some) {
      for (const std::string_view part : parts_of(compound)) {
        rarest = std::min(rarest, {++uses_[std::string(part)], std::string(part)});
      }
    }
    return rarest.second;
  };
  if (is_new) {
    const std::string of_subject = rarest_of(std::span(compounds).last(1));
    index_.emplace(
        std::pair(of_subject, rarest_of(std::span(compounds).first(compounds.size() - 1))), &rule);
  }
  const std::ptrdiff_t specificity = 10000 * std::ranges::count(selector, '#') +
                                     100 * std::ranges::count(selector, '.') +
                                     std::ssize(compounds);
  for_each_declaration(
      declarations, [&](std::string_view name, std::string_view value, bool is_important) {
        const Declaration later{std::string(value), {is_important, specificity, ++count_}};
        Declaration& known = rule.declarations[std::string(name)];
        known = std::ranges::max(known, later, {}, &Declaration::rank);
      });
}

std::vector<const StyleSheet::Rule*> StyleSheet::rules_for(pugi::xml_node element) const {
  std::vector<const Rule*> matched;
  if (rules_.empty()) {
    return matched;
  }
  std::set<std::string> of_ancestors{""};
  for (pugi::xml_node above = element.parent(); !above.empty(); above = above.parent()) {
    std::ranges::copy_if(selectors_of(above), std::inserter(of_ancestors, of_ancestors.end()),
                         [&](const std::string& selector) { return uses_.contains(selector); });
  }
  for (const std::string& own : selectors_of(element)) {
    for (const std::string& ancestor : of_ancestors) {
      for (auto [rule, last] = index_.equal_range({own, ancestor}); rule != last; ++rule) {
        if (is_selected(element, rule->second->compounds)) {
          matched.push_back(rule->second);
        }
      }
    }
  }
  return matched;
}

SvgStyle StyleSheet::style_of(pugi::xml_node element, SvgStyle inherited) const {
  using Rank = decltype(Declaration::rank);
  std::map<std::string_view, std::pair<Rank, std::string_view>> properties;
  const auto declare = [&](std::string_view name, std::string_view value, const Rank& rank) {
    if (auto& known = properties[name]; rank >= known.first) {
      known = {rank, value};
    }
  };
  for (const pugi::xml_attribute attribute : element.attributes()) {
    declare(attribute.name(), trim(attribute.value()), {});
  }
  properties.erase("transform");
  for (const Rule* rule : rules_for(element)) {
    for (const auto& [name, declaration] : rule->declarations) {
      declare(name, declaration.value, declaration.rank);
    }
  }
  const std::string_view own = element.attribute("style").value();
  const auto entity = entities_.find(own);
  for_each_declaration(entity == entities_.end() ? own : entity->second,
                       [&](std::string_view name, std::string_view value, bool is_important) {
                         declare(name, value, {is_important, PTRDIFF_MAX, 0});
                       });

  SvgStyle style = std::move(inherited);
  style.clip_path = {};
  style.shows_overflow = false;
  for (const auto& [name, declared] : properties) {
    if (declared.second != "inherit") {
      apply_property(name, declared.second, style);
    }
  }
  return style;
}

}  // namespace contourmatch::detail
