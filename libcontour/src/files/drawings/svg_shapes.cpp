#include "files/drawings/svg_shapes.hpp"

#include <algorithm>
#include <numbers>

#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

/// A radius that is not given is the other.
Point radii_of(pugi::xml_node element, const SvgContext& context) {
  const auto lacks = [&](const char* name) {
    return is_one_of(element.attribute(name).as_string("auto"), "auto");
  };
  return lacks("rx") && lacks("ry")
             ? Point()
             : context.lengths(element, lacks("rx") ? "ry" : "rx", lacks("ry") ? "rx" : "ry");
}

void draw_rectangle(pugi::xml_node element, const SvgContext& context, Sheet& sheet) {
  const Point corner = context.lengths(element, "x", "y");
  const Point size = context.lengths(element, "width", "height");
  const Point given = radii_of(element, context);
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

void draw_curves(pugi::xml_node element, const SvgContext& context, Sheet& sheet) {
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
    const Point radii =
        name == "circle" ? context.lengths(element, "r", "r") : radii_of(element, context);
    if (radii.x > 0 && radii.y > 0) {
      sheet.draw(elliptic_arc(context.lengths(element, "cx", "cy"), {radii.x, 0}, {0, radii.y}, 0,
                              2 * std::numbers::pi));
      sheet.close();
    }
  } else if (const std::string points(trim(element.attribute("points").value())); !points.empty()) {
    draw_svg_path('M' + points + (name == "polygon" ? "Z" : ""), is_filled, sheet);
  }
}

}  // namespace

Point SvgContext::lengths(pugi::xml_node element, const char* along_x, const char* along_y) const {
  return {parse_svg_length(element.attribute(along_x).value(), viewport.x).value,
          parse_svg_length(element.attribute(along_y).value(), viewport.y).value};
}

void SvgContext::enter_viewport(pugi::xml_node element, Point size) {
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
  transform =
      transform * Pose{scale.x, 0,       align.x * (size.x - scale.x * box[2]) - scale.x * box[0],
                       0,       scale.y, align.y * (size.y - scale.y * box[3]) - scale.y * box[1]};
}

std::optional<Box> SvgContext::in_drawing(Point corner, Point size) const {
  const bool is_upright = (transform.xy == 0 && transform.yx == 0) ||
                          std::hypot(transform.xx, transform.yy) < 1e-9 * std::abs(transform.xy);
  return is_upright ? std::optional(
                          Box::around(std::array{transform * corner, transform * (corner + size)}))
                    : std::nullopt;
}

void SvgContext::clip_to(Point corner, Point size) {
  if (const std::optional<Box> box = in_drawing(corner, size)) {
    const Box before = clip.value_or(*box);
    clip = {{std::max(before.low.x, box->low.x), std::max(before.low.y, box->low.y)},
            {std::min(before.high.x, box->high.x), std::min(before.high.y, box->high.y)}};
  } else {
    style.unread = "a clip";
  }
}

void draw_svg_shape(pugi::xml_node element, const SvgContext& context, Sheet& sheet) {
  const SvgStyle& style = context.style;
  const auto draw = [&] { draw_curves(element, context, sheet); };
  sheet.set_clip(context.clip);
  if (!style.is_filled()) {
    draw();
  } else if (style.is_stroked() && style.stroke != style.fill) {
    sheet.fill({.is_even_odd = true}, draw);
  } else {
    sheet.fill({style.fill, style.is_even_odd}, draw);
  }
}

}  // namespace contourmatch::detail
