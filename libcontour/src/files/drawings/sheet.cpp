#include "files/drawings/sheet.hpp"

#include <algorithm>
#include <limits>

#include "files/drawings/chaining.hpp"
#include "files/limits.hpp"
#include "files/outlines/outline_builder.hpp"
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
/// Loose ends of real drawings miss each other by up to 4e-6. What is then still open gets a second
/// chance, for files with few decimals.
constexpr std::array chaining_gaps{1e-5, 2e-4};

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
  if (Path& stroke = loose_.back(); stroke.empty() || stroke.back() != in_drawing) {
    stroke.push_back(in_drawing);
  }
}

void Sheet::move_to(Point point) {
  loose_.emplace_back();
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
  if (std::exchange(is_drawing_, false) && !(only_area && loose_.back().size() < 3)) {
    rings_.push_back(std::move(loose_.back()));
    loose_.pop_back();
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
  const Shape strokes{{{std::move(rough.rings_)}}, std::move(rough.loose_)};
  if (strokes.vertex_count() == 0) {
    throw InputError("holds no visible curve" +
                     (rough.left_out_.empty() ? "" : ", but only " + listed(rough.left_out_)) +
                     "; export the outline as lines and arcs");
  }
  const double size = std::max(Box::around(strokes).longer_side(), 1e-100);
  Sheet fine(options, chord_error * size);
  read(fine);
  constexpr std::array unit_lengths{1.0, 10.0, 1000.0, 25.4};
  const Scale scale = options.drawing_unit
                          ? Scale{unit_names.at(static_cast<std::size_t>(*options.drawing_unit)),
                                  unit_lengths.at(static_cast<std::size_t>(*options.drawing_unit))}
                          : declared;
  DrawingInfo info{
      scale.unit, {fine.layers_.begin(), fine.layers_.end()}, has_y_up && !options.flip_y};
  Contents contents = std::move(fine).finish(size, scale.millimetres, has_y_up);
  contents.drawing = std::move(info);
  return contents;
}

Contents Sheet::finish(double size, double millimetres, bool has_y_up) && {
  std::erase_if(loose_, [](const Path& curve) { return curve.size() < 2; });
  for (const double gap : chaining_gaps) {
    Chained chained = chain_curves(std::move(loose_), gap * size);
    std::ranges::move(chained.rings, std::back_inserter(rings_));
    loose_ = std::move(chained.chains);
  }
  OutlineBuilder builder(options_);
  const auto scaled = [&](Path path) {
    for (Point& point : path) {
      point = builder.vertex(millimetres * point.x, millimetres * point.y, 1);
    }
    return path;
  };
  Polygon polygon;
  for (Path& ring : rings_) {
    if (ring.size() > 3 && norm(ring.back() - ring.front()) < 1e-9 * size) {
      ring.pop_back();
    }
    if (ring.size() > 1) {
      polygon.rings.push_back(scaled(std::move(ring)));
    } else if (!has_y_up) {  // That is how we write a lone point to SVG.
      builder.add_points(scaled(std::move(ring)));
    }
  }
  if (reads_all_layers() && may_be_sheet(polygon, !loose_.empty())) {
    builder.warn({"several-views",
                  "it may be a sheet with a frame or several views, all of which count; choose the "
                  "part with "
                  "`layer`"});
  }
  if (!loose_.empty()) {
    builder.warn({"open-chains",
                  "{}; close the gaps, or leave strays out with `layer`",
                  {loose_.size() == 1 ? "a curve does not close, and is an open chain"
                                      : std::to_string(loose_.size()) +
                                            " curves do not close, and are open chains"}});
  }
  if (!left_out_.empty()) {
    builder.warn({"unread-geometry",
                  "some geometry cannot be read, and is left out: {}; convert it to curves",
                  {listed(left_out_)}});
  }
  builder.add_polygon(std::move(polygon.rings));
  for (Path& chain : loose_) {
    builder.add_chain(scaled(std::move(chain)));
  }
  return std::move(builder).finish();
}

}  // namespace contourmatch::detail
