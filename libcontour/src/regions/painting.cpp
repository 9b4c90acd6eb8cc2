#include "regions/painting.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "outline/nesting.hpp"
#include "regions/geos.hpp"
#include "regions/winding.hpp"
#include "shape/box.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

Box box_of(const std::vector<Path>& rings) {
  Box box;
  for (const Path& ring : rings) {
    box = box.joined(Box::around(ring));
  }
  return box;
}

/// For each shape, the later ones whose boxes meet its own, by a sweep along x.
std::vector<std::vector<std::size_t>> shapes_above(std::span<const PaintedShape> shapes) {
  std::vector<Box> boxes(shapes.size());
  std::ranges::transform(shapes, boxes.begin(), box_of, &PaintedShape::rings);
  std::vector<std::size_t> order(shapes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return boxes[i].low.x; });
  std::vector<std::vector<std::size_t>> above(shapes.size());
  for (auto own = order.begin(); own != order.end(); ++own) {
    const Box& box = boxes[*own];
    for (auto other = own + 1; other != order.end() && boxes[*other].low.x <= box.high.x; ++other) {
      if (boxes[*other].low.y <= box.high.y && box.low.y <= boxes[*other].high.y) {
        above[std::min(*own, *other)].push_back(std::max(*own, *other));
      }
    }
  }
  return above;
}

/// Whether the shape's rings, as they are, bound what its rule fills.
bool fills_even_odd(const Geos& geos, const PaintedShape& shape) {
  if (shape.paint.is_even_odd) {
    return true;
  }
  if (!geos.is_simple(geos.lines(shape.rings, true))) {
    return false;
  }
  const std::vector<RingNesting> nesting = nest_rings({shape.rings});
  for (std::size_t i = 0; i < nesting.size(); ++i) {
    if (const std::optional<std::size_t> parent = nesting[i].parent;
        parent && nesting[i].is_hole &&
        (signed_area(shape.rings[i]) > 0) == (signed_area(shape.rings[*parent]) > 0)) {
      return false;
    }
  }
  return true;
}

Geos::Geometry united(const Geos& geos, std::vector<Geos::Geometry> regions) {
  return geos.call(GEOSUnaryUnion_r, geos.collection(std::move(regions)));
}

Geos::Geometry region_of(const Geos& geos, const PaintedShape& shape) {
  std::vector<Box> boxes(shape.rings.size());
  std::ranges::transform(shape.rings, boxes.begin(),
                         [](const Path& ring) { return Box::around(ring); });
  std::vector<Geos::Geometry> faces =
      geos.faces(geos.call(GEOSUnaryUnion_r, geos.lines(shape.rings, true)));
  std::erase_if(faces, [&](const Geos::Geometry& face) {
    const Point inside = geos.interior_point(face);
    int turns = 0;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      turns += boxes[i].contains(inside) ? winding_number(shape.rings[i], inside) : 0;
    }
    return (shape.paint.is_even_odd ? turns % 2 : turns) == 0;
  });
  return united(geos, std::move(faces));
}

}  // namespace

std::vector<Path> painted_rings(std::vector<PaintedShape> shapes, const std::string& page_colour) {
  const Geos geos;
  const std::vector<std::vector<std::size_t>> above = shapes_above(shapes);
  const auto is_page = [&](std::size_t i) { return shapes[i].paint.colour == page_colour; };
  const auto unite = [&](std::size_t a, std::size_t b) {
    return !shapes[a].paint.colour.empty() && shapes[a].paint.colour == shapes[b].paint.colour;
  };
  std::vector<bool> is_changed(shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    is_changed[i] = is_changed[i] || (!is_page(i) && !fills_even_odd(geos, shapes[i]));
    for (const std::size_t later : above[i]) {
      is_changed[i] = is_changed[i] || is_page(later) || unite(i, later);
      is_changed[later] = is_changed[later] || unite(i, later);
    }
  }

  std::vector<Geos::Geometry> regions(shapes.size());
  const auto region = [&](std::size_t i) {
    return geos.copy(regions[i] ? regions[i] : (regions[i] = region_of(geos, shapes[i])));
  };
  std::vector<Path> rings;
  const auto add_rings = [&](const Geos::Geometry& geometry) {
    for (Polygon& polygon : geos.shape_of(geometry).polygons) {
      std::ranges::move(polygon.rings, std::back_inserter(rings));
    }
  };
  std::map<std::string, std::vector<Geos::Geometry>> shown_by_colour;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (is_page(i)) {
      continue;
    }
    if (!is_changed[i]) {
      std::ranges::copy(shapes[i].rings, std::back_inserter(rings));
      continue;
    }
    std::vector<Geos::Geometry> covers;
    for (const std::size_t later : above[i]) {
      if (!unite(i, later)) {
        covers.push_back(region(later));
      }
    }
    Geos::Geometry shown = covers.empty() ? region(i)
                                          : geos.call(GEOSDifference_r, region(i),
                                                      united(geos, std::move(covers)).get());
    shapes[i].paint.colour.empty()
        ? add_rings(shown)
        : shown_by_colour[shapes[i].paint.colour].push_back(std::move(shown));
  }
  for (auto& [colour, shown] : shown_by_colour) {
    add_rings(united(geos, std::move(shown)));
  }
  return rings;
}

}  // namespace contourmatch::detail
