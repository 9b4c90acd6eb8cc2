#include "files/drawings/sheet.hpp"

#include <algorithm>
#include <limits>

#include "contourmatch/distance.hpp"
#include "files/drawings/svg_colour.hpp"
#include "files/limits.hpp"
#include "files/outlines/text.hpp"
#include "outline/nesting.hpp"
#include "shape/box.hpp"
#include "shape/rings.hpp"
#include "shape/validation.hpp"

namespace contourmatch::detail {
namespace {

/// In the order of Unit.
constexpr std::array unit_names{"mm", "cm", "m", "in"};

// As shares of the drawing's size:
/// Three points of a chord are tested, and the curve may stray a little farther between them.
constexpr double chord_error = 8e-6;
/// A line's width, or a drawing that was fitted to its page by eye, reaches past an edge by less.
constexpr double overreach = 0.005;
/// Rounding leaves less depth in a flat drawing, and less between a hatch and its boundary.
constexpr double negligible = 1e-3;

bool reaches_past(const Box& box, Point point) {
  const double margin = 2 * overreach * box.longer_side();
  return !Box::about(box.centre(), box.size() + Point{margin, margin}).contains(point);
}

Shape shape_of(Linework work) {
  return {{{std::move(work.rings)}}, std::move(work.chains)};
}

/// White, unless the first shape is a light one that covers the page.
std::string page_colour_of(std::span<const PaintedShape> shapes, const std::optional<Box>& page) {
  if (shapes.size() > 1 && page && is_light_colour(shapes[0].paint.colour) &&
      std::abs(signed_area(shapes[0].rings[0])) >=
          (1 - 4 * overreach) * page->size().x * page->size().y) {
    return shapes[0].paint.colour;
  }
  return plain_colour("white");
}

template <typename Names>
std::string listed(const Names& names) {
  constexpr std::size_t most_listed = 8;
  std::string text;
  for (std::size_t count = 0; const std::string& name : names) {
    if (++count > most_listed) {
      return text + " and more";
    }
    text += (text.empty() ? "" : ", ") + excerpt(name);
  }
  return text;
}

/// Several outer rings of like size are several views. A rectangle is a frame if what it holds has
/// holes of its own, or stays open, as a title block does.
bool may_be_sheet(const Polygon& polygon, bool has_chains) {
  const std::vector<RingNesting> nesting = nest_rings(polygon);
  std::vector<double> outer_areas;
  bool is_boxed = false;
  bool has_islands = false;
  for (std::size_t i = 0; i < nesting.size(); ++i) {
    has_islands |= !nesting[i].is_hole && nesting[i].parent;
    if (!nesting[i].parent) {
      const Point size = Box::around(polygon.rings[i]).size();
      is_boxed |= outer_areas.emplace_back(std::abs(signed_area(polygon.rings[i]))) >
                  0.9999 * size.x * size.y;
    }
  }
  std::ranges::sort(outer_areas, std::greater());
  return (outer_areas.size() > 1 && outer_areas[1] > outer_areas[0] / 20) ||
         (is_boxed && (has_islands || has_chains));
}

}  // namespace

void check_expansion(std::size_t depth, double elements) {
  if (depth > max_drawing_depth) {
    throw InputError(
        "has a block or a reference that holds itself, or nests over 256 deep; explode it");
  }
  if (!(elements <= max_drawing_elements)) {
    throw InputError("expands to over the limit of 5 million elements; export only the part");
  }
}

void Sheet::add(Point in_drawing) {
  if (!is_valid(in_drawing)) {
    throw InputError("has a coordinate that is NaN, infinite or beyond 1e150; export it again");
  }
  check_vertex_count(++vertex_count_);
  if (clip_ && reaches_past(*clip_, in_drawing)) {
    clip_.reset();
    leave_out("the effect of a clip");
  }
  if (Path& stroke = strokes().chains.back(); stroke.empty() || stroke.back() != in_drawing) {
    stroke.push_back(in_drawing);
  }
}

void Sheet::move_to(Point point) {
  strokes().chains.emplace_back();
  is_drawing_ = true;
  add(transform_ * point);
}

void Sheet::line_to(Point point) {
  is_drawing_ ? add(transform_ * point) : move_to(point);
}

void Sheet::curve_to(const Curve& curve, Point end) {
  flatten({[&](double share) { return transform_ * curve.at(share); }, curve.spans}, tolerance_,
          [&](Point point) { add(point); });
  line_to(end);
}

void Sheet::draw(const Curve& curve) {
  move_to(curve.at(0));
  curve_to(curve, curve.at(1));
}

void Sheet::close(bool only_area) {
  auto& [rings, chains] = strokes();
  if (std::exchange(is_drawing_, false) && !(only_area && chains.back().size() < 3)) {
    rings.push_back(std::move(chains.back()));
    chains.pop_back();
  }
}

void Sheet::fill(const Paint& paint, const std::function<void()>& draw) {
  std::vector<Path>& rings = strokes().rings;
  const std::ptrdiff_t before = std::ssize(rings);
  draw();
  // A ring of one or two points has no inside, and stays a stroke.
  const auto areas = std::stable_partition(rings.begin() + before, rings.end(),
                                           [](const Path& ring) { return ring.size() < 3; });
  if (areas != rings.end()) {
    painted_.push_back(
        {paint, {std::make_move_iterator(areas), std::make_move_iterator(rings.end())}});
    rings.erase(areas, rings.end());
  }
}

Linework Sheet::take_shape() {
  Linework shape = std::exchange(by_pen_[0], {});
  if (!painted_.empty()) {
    std::vector<Path> rings = painted_rings(painted_, page_colour_of(painted_, page_));
    // A white part on no background is all there is to see.
    rings = rings.empty() && shape.empty() ? painted_rings(painted_, "none") : std::move(rings);
    shape.rings.insert(shape.rings.begin(), rings.begin(), rings.end());
  }
  for (Linework& other : by_pen_) {
    shape = shape.empty() ? std::exchange(other, {}) : std::move(shape);
  }
  return shape;
}

void Sheet::doubt_other_pens(const Linework& shape, double size, OutlineBuilder& builder) {
  if (!by_pen_[static_cast<std::size_t>(Pen::hidden_line)].empty()) {
    builder.warn({"hidden-lines",
                  "its dashed lines were taken for hidden edges or bends, and left out; to count "
                  "them, name their layer with `layer`"});
  }
  // A hatch is decoration only if other curves bound it.
  if (Linework& hatches = by_pen_[static_cast<std::size_t>(Pen::hatch_boundary)];
      !hatches.empty() && !shape.empty() &&
      distance(shape_of(std::move(hatches)), shape_of(shape), {.threads = 1}).a_to_b >
          negligible * size) {
    leave_out("HATCH");
  }
}

bool Sheet::selects(std::string_view layer) {
  if (!layers_.contains(layer)) {
    layers_.emplace(layer);
  }
  return std::ranges::any_of(options_.layers, [&](const std::string& name) {
    return lower_case(name) == lower_case(layer);
  });
}

void Sheet::leave_out(std::string_view kind) {
  left_out_.emplace(kind);
}

Contents Sheet::trace(const OutlineOptions& options, const Scale& declared, bool has_y_up,
                      const std::function<void(Sheet&)>& read) {
  Sheet rough(options, std::numeric_limits<double>::infinity());
  read(rough);
  for (const std::string& name : options.layers) {
    if (std::ranges::none_of(rough.layers_, [&](const std::string& layer) {
          return lower_case(layer) == lower_case(name);
        })) {
      throw OptionError("`layer` " + excerpt(name) + " holds no curve; " +
                        (rough.layers_.empty() ? "the drawing has no layers"
                                               : "those that do are " + listed(rough.layers_)));
    }
  }
  Box bounds;
  for (const PaintedShape& shape : rough.painted_) {
    bounds = bounds.joined(Box::around(Shape{{{shape.rings}}}));
  }
  for (Linework& work : rough.by_pen_) {
    bounds = bounds.joined(Box::around(shape_of(std::move(work))));
  }
  if (!(bounds.low.x <= bounds.high.x)) {
    throw InputError("holds no visible curve" +
                     (rough.left_out_.empty() ? "" : ", but only " + listed(rough.left_out_)) +
                     "; export the outline as lines and arcs");
  }
  const double size = std::max(bounds.longer_side(), 1e-100);
  Sheet fine(options, chord_error * size);
  read(fine);
  constexpr std::array unit_lengths{1.0, 10.0, 1000.0, 25.4};
  const Scale scale = options.drawing_unit
                          ? Scale{unit_names.at(static_cast<std::size_t>(*options.drawing_unit)),
                                  unit_lengths.at(static_cast<std::size_t>(*options.drawing_unit))}
                          : declared;
  DrawingInfo info{
      scale.unit, {fine.layers_.begin(), fine.layers_.end()}, has_y_up && !options.flip_y};
  Contents contents = std::move(fine).finish(size, scale, has_y_up);
  contents.drawing = std::move(info);
  return contents;
}

Contents Sheet::finish(double size, const Scale& scale, bool has_y_up) && {
  constexpr double longest_part = 5;  // In metres. Some programs declare that unit by default.
  const double millimetres = scale.millimetres;
  OutlineBuilder builder(options_);
  Linework shape = resolve_linework(take_shape(), size);
  doubt_other_pens(shape, size, builder);
  if (const Box bounds = Box::around(shape_of(shape));
      page_ && !shape.empty() &&
      (reaches_past(*page_, bounds.low) || reaches_past(*page_, bounds.high))) {
    builder.warn({"off-page",
                  "some of it lies outside the page, where a viewer shows nothing, and counts all "
                  "the same; delete it, or choose the part with `layer`"});
  }
  if (depth_ > negligible * size) {
    builder.warn({"off-plane",
                  "some of it does not lie parallel to the XY plane, and is foreshortened; export "
                  "the face as a flat drawing"});
  }
  if (scale.unit == "m" && !options_.drawing_unit && size > longest_part) {
    builder.warn({"unit-in-doubt",
                  "it declares metres, as some programs do by default, and is then over 5 m "
                  "across; give its unit as `drawing_unit`"});
  }
  const auto scaled = [&](Path path) {
    for (Point& point : path) {
      point = builder.vertex(millimetres * point.x, millimetres * point.y, 1);
    }
    return path;
  };
  Polygon polygon;
  for (Path& ring : shape.rings) {
    if (ring.size() > 3 && norm(ring.back() - ring.front()) < 1e-9 * size) {
      ring.pop_back();
    }
    if (ring.size() > 1) {
      polygon.rings.push_back(scaled(std::move(ring)));
    } else if (!has_y_up) {  // That is how we write a lone point to SVG.
      builder.add_points(scaled(std::move(ring)));
    }
  }
  if (reads_all_layers() && may_be_sheet(polygon, !shape.chains.empty())) {
    builder.warn({"several-views",
                  "it may be a sheet with a frame or several views, all of which count; choose the "
                  "part with "
                  "`layer`"});
  }
  if (!shape.chains.empty()) {
    builder.warn({"open-chains",
                  "{}; close the gaps, or leave strays out with `layer`",
                  {shape.chains.size() == 1 ? "a curve does not close, and is an open chain"
                                            : std::to_string(shape.chains.size()) +
                                                  " curves do not close, and are open chains"}});
  }
  if (!left_out_.empty()) {
    builder.warn({"unread-geometry",
                  "some geometry cannot be read, and is left out: {}; convert it to curves",
                  {listed(left_out_)}});
  }
  builder.add_polygon(std::move(polygon.rings));
  for (Path& chain : shape.chains) {
    builder.add_chain(scaled(std::move(chain)));
  }
  return std::move(builder).finish();
}

}  // namespace contourmatch::detail
