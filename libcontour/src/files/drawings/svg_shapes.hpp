// SVG's viewports and its basic shapes.
#pragma once

#include "files/drawings/svg_style.hpp"
#include "files/drawings/svg_syntax.hpp"

namespace contourmatch::detail {

/// What an element takes from those round it.
struct SvgContext {
  Pose transform;
  Point viewport{100, 100};  ///< What percentages are of.
  SvgStyle style;
  std::optional<Box> clip;  ///< In the drawing's coordinates.
  bool is_selected = false;
  std::size_t depth = 0;

  Point lengths(pugi::xml_node element, const char* along_x, const char* along_y) const;
  /// Fits the element's viewBox into `size`. A side of 0 follows the other.
  void enter_viewport(pugi::xml_node element, Point size);
  /// A rectangle of the present coordinates, in the drawing's; none if it lies aslant there.
  std::optional<Box> in_drawing(Point corner, Point size) const;
  /// Narrows the clip to such a rectangle. One that lies aslant is noted as not heeded.
  void clip_to(Point corner, Point size);
};

/// A path or a basic shape, with its fill.
void draw_svg_shape(pugi::xml_node element, const SvgContext& context, Sheet& sheet);

}  // namespace contourmatch::detail
