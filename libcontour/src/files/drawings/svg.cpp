// The structure of an SVG drawing: its page, groups, references and clips.
#include <algorithm>

#include "files/drawings/drawings.hpp"
#include "files/drawings/svg_shapes.hpp"
#include "files/outlines/text.hpp"
#include "files/writers.hpp"

namespace contourmatch::detail {
namespace {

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
    return has_own_millimetres()                 ? Sheet::Scale{"mm", 1}
           : is_one_of(unit, "mm cm in pt pc q") ? Sheet::Scale{unit, 25.4 / 96}
                                                 : Sheet::Scale{};
  }

  /// Our own files keep their origin, which need not be the page's corner. That holds while no
  /// editor has changed their scale.
  bool has_own_millimetres() const {
    const std::vector<double> box = parse_svg_numbers(root_.attribute("viewBox").value());
    return !root_.attribute(svg_origin_mark).empty() && box.size() == 4 &&
           root_.attribute("width").value() == to_text(box[2]) + "mm";
  }

  /// With `in_user_units`, the root's own size counts for nothing.
  void draw(Sheet& sheet, bool in_user_units) const {
    in_user_units |= has_own_millimetres();
    SvgContext context{.viewport = {}};
    context.enter_viewport(root_,
                           in_user_units ? Point{} : context.lengths(root_, "width", "height"));
    const std::vector<double> box = parse_svg_numbers(root_.attribute("viewBox").value());
    const Point size =
        in_user_units ? Point{} : SvgContext{.viewport = {}}.lengths(root_, "width", "height");
    if (size.x > 0 && size.y > 0) {
      sheet.set_page({{}, size});
    } else if (const auto page = box.size() == 4 && box[2] > 0 && box[3] > 0
                                     ? context.in_drawing({box[0], box[1]}, {box[2], box[3]})
                                     : std::nullopt) {
      sheet.set_page(*page);
    }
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

  /// Whether it is of a kind that shows. `use` is the reference to it, if there is one.
  bool draw_element(pugi::xml_node element, SvgContext context, Sheet& sheet,
                    pugi::xml_node use = {}) const {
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
    enter_clip_path(context);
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
        draw_svg_shape(element, context, sheet);
      }
    } else {
      if (name == "svg") {
        enter_nested(element, use, context);
      }
      draw_children(element, context, sheet);
    }
    return true;
  }

  /// Its size is that of the reference to it, or its own, or that of the viewport round it.
  static void enter_nested(pugi::xml_node element, pugi::xml_node use, SvgContext& context) {
    Point size = context.viewport;
    for (const pugi::xml_node sized : {element, use}) {
      const Point given = context.lengths(sized, "width", "height");
      size = {given.x > 0 ? given.x : size.x, given.y > 0 ? given.y : size.y};
    }
    if (!context.style.shows_overflow && size.x > 0 && size.y > 0) {
      context.clip_to({}, size);
    }
    context.enter_viewport(element, size);
  }

  /// A clip that is one plain rectangle does no harm unless it cuts. Of any other, that is not
  /// known.
  void enter_clip_path(SvgContext& context) const {
    const std::string_view link = context.style.clip_path;
    if (link.empty()) {
      return;
    }
    const std::string_view id = link.substr(link.find('#') + 1);
    const auto found = ids_.find(id.substr(0, id.find_first_of(")'\"")));
    const pugi::xml_node clip = found == ids_.end() ? pugi::xml_node() : found->second;
    const pugi::xml_node shape = clip.first_child();
    const auto has = [](pugi::xml_node node, const char* name) {
      return !node.attribute(name).empty();
    };
    if (svg_name(shape) == "rect" && shape == clip.last_child() && !has(clip, "transform") &&
        !has(shape, "transform") && !has(shape, "rx") && !has(shape, "ry") &&
        std::string_view(clip.attribute("clipPathUnits").value()) != "objectBoundingBox") {
      context.clip_to(context.lengths(shape, "x", "y"), context.lengths(shape, "width", "height"));
    } else {
      context.style.unread = "clip-path";
    }
  }

  void draw_reference(pugi::xml_node use, SvgContext context, Sheet& sheet, bool is_wanted) const {
    const pugi::xml_node target = target_of(use);
    if (target.empty() && is_wanted) {
      sheet.leave_out("a reference to another file");
    } else if (svg_name(target) == "symbol") {
      context.style = styles_.style_of(target, context.style);
      enter_nested(target, use, context);
      draw_children(target, context, sheet);
    } else {
      draw_element(target, context, sheet, use);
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
