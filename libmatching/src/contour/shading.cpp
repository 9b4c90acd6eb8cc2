#include "contour/shading.hpp"

#include <algorithm>

#include "contour/contour.hpp"
#include "contour/raster.hpp"

namespace contourmatch::detail {
namespace {

/// In pixels: how far from an edge its blur has all but ended.
constexpr double side_step = 1.5;
/// Of the grid, in the hull's box. The correlation is then good to about 0.01.
constexpr double most_shades = 1400;

/// The range, and how the picture fills it.
void describe_tones(const Raster& raster, Point origin, double contrast, Shading& shading) {
  constexpr std::size_t specks_in = 32;
  constexpr double calm_slope = 0.3;  // Of a typical edge.
  constexpr double same_tone = 0.2;   // Of the range.
  std::vector<Shade> sorted = shading.within;
  std::ranges::sort(sorted, {}, &Shade::intensity);
  const std::size_t specks = sorted.size() / specks_in;
  shading.dark = sorted[specks].intensity;
  shading.light = std::max(sorted[sorted.size() - 1 - specks].intensity, shading.dark + contrast);
  double calm = 1;
  for (const Shade& shade : sorted) {
    const double slope =
        norm(gradient_at(raster, raster.to_pixels(origin + shade.point))) / contrast;
    shading.edge_area += std::min(slope * slope, 1.0);
    if (slope < calm_slope) {
      const double tone = (shade.intensity - shading.dark) / (shading.light - shading.dark);
      calm += 1;
      shading.two_tone += std::min(std::abs(tone), std::abs(1 - tone)) < same_tone ? 1 : 0;
    }
  }
  shading.two_tone = (shading.two_tone + 1) / calm;
}

}  // namespace

Shading shading_of(const Pyramid& pyramid, std::size_t level, std::span<const ModelEdgel> edgels,
                   Point origin, double contrast) {
  const Raster& raster = pyramid.levels()[level];
  Shading shading;
  Path reach;
  for (const Edgel& edgel : edgels) {
    const auto shade_at = [&](double step) {
      Point point = edgel.point + step * raster.pitch * edgel.normal;
      reach.push_back(point);
      const Point place = clamped(raster, raster.to_pixels(origin + point));
      point = raster.origin + raster.pitch * place - origin;
      return Shade{point, intensity_at(raster, place)};
    };
    shading.beside.push_back({shade_at(-side_step), shade_at(side_step)});
  }
  const Shape hull = Shape::from_ring(ConvexPolygon(Shape::from_points(reach)).vertices());
  const OutlineIndex footprint(hull);
  const Point size = footprint.box().size() / raster.pitch;
  const auto step = static_cast<int>(std::sqrt(size.x * size.y / most_shades)) + 1;
  for (int y = 0; y < raster.height; y += step) {
    // The rows are staggered, so that no straight edge falls between all the columns.
    for (int x = y / step % step; x < raster.width; x += step) {
      const Point pixel{1.0 * x, 1.0 * y};
      const Point point = raster.origin + raster.pitch * pixel;
      if (is_within(raster, pixel) && footprint.contains(point - origin) &&
          pyramid.is_opaque(level, point)) {
        shading.within.push_back({point - origin, 1.0 * *raster.at(x, y)});
      }
    }
  }
  if (!shading.within.empty()) {
    describe_tones(raster, origin, contrast, shading);
  }
  return shading;
}

}  // namespace contourmatch::detail
