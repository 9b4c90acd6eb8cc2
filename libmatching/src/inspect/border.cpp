#include "inspect/border.hpp"

#include "contour/contour.hpp"

namespace contourmatch::detail {
namespace {

bool is_on_border(const FieldOfView& view, const Path& ring, std::size_t edge) {
  constexpr double least_inset = 0.5;  // The centres of the outermost pixels.
  return view.inset && view.inset((ring[edge] + ring[(edge + 1) % ring.size()]) / 2) < least_inset;
}

std::optional<std::size_t> first_on_border(const FieldOfView& view, const Path& ring) {
  for (std::size_t edge = 0; edge < ring.size(); ++edge) {
    if (is_on_border(view, ring, edge)) {
      return edge;
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_cut(const Viewed& outline) {
  return std::ranges::any_of(outline.shape.polygons, [&](const Polygon& polygon) {
    return !polygon.rings.empty() && first_on_border(outline.view, polygon.rings[0]);
  });
}

Shape true_edges(const Viewed& outline) {
  Shape edges = oriented({outline.shape.polygons});
  for (Polygon& polygon : edges.polygons) {
    const auto cut = [&](const Path& ring) { return first_on_border(outline.view, ring); };
    if (std::ranges::none_of(polygon.rings, [&](const Path& ring) { return !!cut(ring); })) {
      continue;
    }
    // Without their outer ring, holes would count as parts, so they become closed chains.
    for (const Path& ring : std::exchange(polygon.rings, {})) {
      const std::size_t start = cut(ring).value_or(0);
      bool goes_on = false;
      for (std::size_t count = 0; count < ring.size(); ++count) {
        const std::size_t edge = (start + count) % ring.size();
        const bool is_true = !is_on_border(outline.view, ring, edge);
        if (!std::exchange(goes_on, is_true) && is_true) {
          edges.chains.push_back({ring[edge]});
        }
        if (is_true) {
          edges.chains.back().push_back(ring[(edge + 1) % ring.size()]);
        }
      }
    }
  }
  std::erase_if(edges.polygons, [](const Polygon& polygon) { return polygon.rings.empty(); });
  return edges;
}

}  // namespace contourmatch::detail
