// The structure of an SVG drawing: viewports, groups, references and the basic shapes.
#include <algorithm>
#include <numbers>

#include "files/drawings/drawings.hpp"
#include "files/drawings/svg_style.hpp"
#include "files/drawings/svg_syntax.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

/// What an element takes from those round it.
struct SvgContext {
  Pose transform;
  Point viewport{100, 100};  ///< What percentages are of.
  SvgStyle style;
  bool is_selected = false;
  std::size_t depth = 0;

  Point lengths(pugi::xml_node element, const char* along_x, const char* along_y) const {
    return {parse_svg_length(element.attribute(along_x).value(), viewport.x).value,
            parse_svg_length(element.attribute(along_y).value(), viewport.y).value};
  }

  /// Fits the element's viewBox into `size`. A side of 0 follows the other.
  void enter_viewport(pugi::xml_node element, Point size) {
    const std::vector<double> box = parse_svg_numbers(element.attribute("viewBox").value());
    if (box.size() != 4 || !(box[2] > 0 && box[3] > 0)) {
      viewport = {size.x > 0 ? size.x : viewport.x, size.y > 0 ? size.y : viewport.y};
      return;
    }
    viewport = {box[2], box[3]};
    if (size == Point{}) {
      return;
    }
    size = {size.x > 0 ? size.x : size.y * box[2] / box[3],
            size.y > 0 ? size.y : size.x * box[3] / box[2]};
    const std::string_view aspect = element.attribute("preserveAspectRatio").value();
    const auto says = [&](std::string_view word) {
      return aspect.find(word) != std::string_view::npos;
    };
    Point scale{size.x / box[2], size.y / box[3]};
    if (!says("none")) {
      scale.x = scale.y = says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
    }
    const Point align{says("xMin")   ? 0
                      : says("xMax") ? 1
                                     : 0.5,
                      says("YMin")   ? 0
                      : says("YMax") ? 1
                                     : 0.5};
    transform = transform *
                Pose{scale.x, 0,       align.x * (size.x - scale.x * box[2]) - scale.x * box[0],
                     0,       scale.y, align.y * (size.y - scale.y * box[3]) - scale.y * box[1]};
  }
};

void draw_rectangle(pugi::xml_node element, const SvgContext& context, Sheet& sheet) {
  const Point corner = context.lengths(element, "x", "y");
  const Point size = context.lengths(element, "width", "height");
  const Point given = context.lengths(element, element.attribute("rx").empty() ? "ry" : "rx",
                                      element.attribute("ry").empty() ? "rx" : "ry");
  const Point radii = given.x > 0 && given.y > 0
                          ? Point{std::min(given.x, size.x / 2), std::min(given.y, size.y / 2)}
                          : Point{};
  if (!(size.x > 0 && size.y > 0)) {
    return;
  }
  sheet.move_to(corner + Point{size.x, size.y - radii.y});
  for (int quarter = 0; quarter < 4; ++quarter) {
    const Point centre = corner + Point{quarter % 3 == 0 ? size.x - radii.x : radii.x,
                                        quarter < 2 ? size.y - radii.y : radii.y};
    const Curve arc = elliptic_arc(centre, {radii.x, 0}, {0, radii.y},
                                   quarter * std::numbers::pi / 2, std::numbers::pi / 2);
    sheet.line_to(arc.at(0));
    sheet.curve_to(arc, arc.at(1));
  }
  sheet.close();
}

void draw_shape(pugi::xml_node element, const SvgContext& context, Sheet& sheet) {
  const std::string_view name = svg_name(element);
  const bool is_filled = context.style.is_filled();
  sheet.set_transform(context.transform);
  if (name == "path") {
    draw_svg_path(element.attribute("d").value(), is_filled, sheet);
  } else if (name == "rect") {
    draw_rectangle(element, context, sheet);
  } else if (name == "line") {
    sheet.move_to(context.lengths(element, "x1", "y1"));
    sheet.line_to(context.lengths(element, "x2", "y2"));
  } else if (name == "circle" || name == "ellipse") {
    const Point radii = name == "circle" ? context.lengths(element, "r", "r")
                                         : context.lengths(element, "rx", "ry");
    if (radii.x > 0 && radii.y > 0) {
      sheet.draw(elliptic_arc(context.lengths(element, "cx", "cy"), {radii.x, 0}, {0, radii.y}, 0,
                              2 * std::numbers::pi));
      sheet.close();
    }
  } else if (const std::string points(trim(element.attribute("points").value())); !points.empty()) {
    draw_svg_path('M' + points + (name == "polygon" ? "Z" : ""), is_filled, sheet);
  }
}

class SvgDrawing {
 public:
  SvgDrawing(pugi::xml_node root, std::string_view text)
      : root_(root), styles_(index(root, 0), text) {
    count(root, 0);
  }

  Sheet::Scale scale() const {
    const std::string unit =
        parse_svg_length(root_.attribute("width").as_string(root_.attribute("height").value()), 0)
            .unit;
    return is_one_of(unit, "mm cm in pt pc q") ? Sheet::Scale{unit, 25.4 / 96} : Sheet::Scale{};
  }

  /// With `in_user_units`, the root's own size counts for nothing.
  void draw(Sheet& sheet, bool in_user_units) const {
    SvgContext context{.viewport = {}};
    context.enter_viewport(root_,
                           in_user_units ? Point{} : context.lengths(root_, "width", "height"));
    context.style = styles_.style_of(root_, {});
    context.transform =
        context.transform * parse_svg_transform(root_.attribute("transform").value());
    draw_children(root_, context, sheet);
  }

 private:
  /// Notes the ids, and gives the style elements.
  std::vector<pugi::xml_node> index(pugi::xml_node element, std::size_t depth) {
    check_expansion(depth, 0);
    if (const pugi::xml_attribute id = element.attribute("id"); !id.empty()) {
      ids_.emplace(id.value(), element);
    }
    std::vector<pugi::xml_node> styles(svg_name(element) == "style" ? 1 : 0, element);
    for (const pugi::xml_node child : element.children()) {
      std::ranges::copy(index(child, depth + 1), std::back_inserter(styles));
    }
    return styles;
  }

  pugi::xml_node target_of(pugi::xml_node use) const {
    for (const pugi::xml_attribute attribute : use.attributes()) {
      const std::string_view link = attribute.value();
      if (std::string_view(attribute.name()).ends_with("href") && link.starts_with('#') &&
          ids_.contains(link.substr(1))) {
        return ids_.at(link.substr(1));
      }
    }
    return {};
  }

  double count(pugi::xml_node element, std::size_t depth) {
    check_expansion(depth, 0);
    constexpr double letters_per_element = 100;
    double total = 1;
    for (const pugi::xml_attribute attribute : element.attributes()) {
      total +=
          static_cast<double>(std::string_view(attribute.value()).size()) / letters_per_element;
    }
    if (const pugi::xml_node target =
            svg_name(element) == "use" ? target_of(element) : pugi::xml_node();
        !target.empty()) {
      if (!sizes_.contains(target)) {
        sizes_.emplace(target, count(target, depth + 1));
      }
      total += sizes_[target];
    }
    for (const pugi::xml_node child : element.children()) {
      total += count(child, depth + 1);
    }
    check_expansion(depth, total);
    return total;
  }

  void draw_children(pugi::xml_node parent, const SvgContext& context, Sheet& sheet) const {
    const bool is_switch = svg_name(parent) == "switch";
    for (const pugi::xml_node child : parent.children()) {
      const bool can_render = child.type() == pugi::node_element &&
                              child.attribute("requiredExtensions").empty() &&
                              svg_name(child) != "foreignObject";
      if (can_render && draw_element(child, context, sheet) && is_switch) {
        return;
      }
    }
  }

  /// Whether it is of a kind that shows.
  bool draw_element(pugi::xml_node element, SvgContext context, Sheet& sheet) const {
    const std::string_view name = svg_name(element);
    const bool is_shape = is_one_of(name, "path rect line circle ellipse polyline polygon");
    if (!is_shape && !is_one_of(name, "g a svg switch use image")) {
      return name == "text";
    }
    check_expansion(++context.depth, 0);
    context.style = styles_.style_of(element, context.style);
    // Inkscape marks its layers, and other programs name the outermost groups.
    const bool is_marked =
        std::string_view(element.attribute("inkscape:groupmode").value()) == "layer";
    const std::string_view layer =
        element.attribute("inkscape:label").as_string(element.attribute("id").value());
    if (name == "g" && !layer.empty() && (is_marked || element.parent() == root_) &&
        sheet.selects(layer)) {
      context.is_selected = context.style.is_displayed = true;
    }
    context.transform =
        context.transform * parse_svg_transform(element.attribute("transform").value());
    if (name == "use" || name == "svg") {
      context.transform =
          context.transform * Pose::from_degrees(0, context.lengths(element, "x", "y"));
    }
    const SvgStyle& style = context.style;
    const bool is_wanted =
        style.is_displayed && style.is_visible && (sheet.reads_all_layers() || context.is_selected);
    if (name == "use") {
      draw_reference(element, context, sheet, is_wanted);
    } else if (name == "image" || is_shape) {
      if (is_wanted && (name == "image" || !style.unread.empty())) {
        sheet.leave_out(name == "image" ? "image" : "the effect of " + std::string(style.unread));
      }
      if (is_wanted && is_shape && (style.is_filled() || style.is_stroked())) {
        draw_shape(element, context, sheet);
      }
    } else {
      if (name == "svg") {
        enter_nested(element, element, context);
      }
      draw_children(element, context, sheet);
    }
    return true;
  }

  /// A size that is not given is that of the viewport round it.
  static void enter_nested(pugi::xml_node element, pugi::xml_node sized, SvgContext& context) {
    const Point size = context.lengths(sized, "width", "height");
    context.enter_viewport(element, {size.x > 0 ? size.x : context.viewport.x,
                                     size.y > 0 ? size.y : context.viewport.y});
  }

  void draw_reference(pugi::xml_node use, SvgContext context, Sheet& sheet, bool is_wanted) const {
    const pugi::xml_node target = target_of(use);
    if (target.empty() && is_wanted) {
      sheet.leave_out("a reference to another file");
    } else if (svg_name(target) == "symbol") {
      context.style = styles_.style_of(target, context.style);
      enter_nested(target, use.attribute("width").empty() ? target : use, context);
      draw_children(target, context, sheet);
    } else {
      draw_element(target, context, sheet);
    }
  }

  pugi::xml_node root_;
  std::map<std::string_view, pugi::xml_node> ids_;
  std::map<pugi::xml_node, double> sizes_;  ///< What each target of a reference expands to.
  StyleSheet styles_;
};

}  // namespace

Contents read_svg(std::string_view text, const OutlineOptions& options) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (parsed.status != pugi::status_ok) {
    const std::string_view before = text.substr(0, static_cast<std::size_t>(parsed.offset));
    fail_at(
        1 + std::ranges::count(before, '\n'),
        "the XML is damaged or cut off (" + std::string(parsed.description()) + "); save it again");
  }
  if (svg_name(document.document_element()) != "svg") {
    throw InputError(
        "is XML, but no SVG drawing; save the outline as SVG, DXF, CSV, WKT or GeoJSON");
  }
  const SvgDrawing drawing(document.document_element(), text);
  return Sheet::trace(options, drawing.scale(), false,
                      [&](Sheet& sheet) { drawing.draw(sheet, options.drawing_unit.has_value()); });
}

}  // namespace contourmatch::detail
