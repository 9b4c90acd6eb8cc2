#include "model/shading.hpp"

#include <algorithm>
#include <numeric>

#include "contour/contour.hpp"
#include "model/raster.hpp"

namespace contourmatch::detail {
namespace {

/// In pixels: how far from an edge its blur has all but ended.
constexpr double side_step = 1.5;
/// A mean over so many is good to 5% of the samples' spread.
constexpr std::size_t most_shades = 400;

/// The numbers under `count`, by the golden ratio's sequence, of which any first part is even.
std::vector<std::size_t> spread_order(std::size_t count) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [](std::size_t i) {
    return std::fmod(static_cast<double>(i) * std::numbers::phi, 1);
  });
  return order;
}

double variance_at(const Raster& raster, Point place) {
  double sum = 0;
  double squares = 0;
  for (const int down : {-1, 0, 1}) {
    for (const int right : {-1, 0, 1}) {
      const double intensity = *raster.at(static_cast<int>(std::lround(place.x)) + right,
                                          static_cast<int>(std::lround(place.y)) + down);
      sum += intensity;
      squares += intensity * intensity;
    }
  }
  return squares / 9 - sum * sum / 81;
}

void describe_tones(double contrast, Shading& shading) {
  constexpr std::size_t specks_in = 32;
  constexpr double calm_slope = 0.3;  // Of a typical edge.
  constexpr double same_tone = 0.2;   // Of the range.
  std::vector<Shade> sorted = shading.shades;
  std::ranges::sort(sorted, {}, &Shade::intensity);
  const std::size_t specks = sorted.size() / specks_in;
  const double dark = sorted[specks].intensity;
  shading.range = std::max(sorted[sorted.size() - 1 - specks].intensity - dark, contrast);
  double calm = 1;
  for (const Shade& shade : sorted) {
    if (norm(shade.gradient) < calm_slope * contrast) {
      const double tone = (shade.intensity - dark) / shading.range;
      calm += 1;
      shading.two_tone += std::min(std::abs(tone), std::abs(1 - tone)) < same_tone ? 1 : 0;
    }
  }
  shading.two_tone = (shading.two_tone + 1) / calm;
}

}  // namespace

Shading shading_of(const Picture::Data& picture, const Pyramid& pyramid, std::size_t level,
                   std::span<const ModelEdgel> edgels, Point origin, double contrast,
                   const std::function<bool(Point)>& is_part) {
  const Raster& raster = pyramid.levels()[level];
  Path reach;
  for (const Edgel& edgel : edgels) {
    for (const double step : {-side_step, side_step}) {
      reach.push_back(origin + edgel.point + step * raster.pitch * edgel.normal);
    }
  }
  const Shape hull = Shape::from_ring(ConvexPolygon(Shape::from_points(reach)).vertices());
  const OutlineIndex footprint(hull);
  // No more pixels than this are looked at, however large the picture.
  constexpr double most_pixels = 20'000;
  const Point size = footprint.box().size() / raster.pitch;
  const auto step = static_cast<int>(std::sqrt(size.x * size.y / most_pixels)) + 1;
  Path points;
  for (int y = 0; y < raster.height; y += step) {
    for (int x = 0; x < raster.width; x += step) {
      const Point pixel{1.0 * x, 1.0 * y};
      const Point point = raster.origin + raster.pitch * pixel;
      if (is_within(raster, pixel) && footprint.contains(point) &&
          pyramid.is_opaque(level, point) && is_part(point)) {
        points.push_back(point);
      }
    }
  }
  Shading shading{.area = static_cast<double>(points.size()) * std::pow(step * raster.pitch, 2)};
  points = scattered<Point>(points, most_shades);
  Path chromas = points;
  picture.read_chroma(chromas, chroma_spread(level));
  for (const std::size_t i : spread_order(points.size())) {
    const Point pixel = clamped(raster, raster.to_pixels(points[i]));
    shading.shades.push_back({points[i] - origin, intensity_at(raster, pixel),
                              gradient_at(raster, pixel), chromas[i], variance_at(raster, pixel)});
  }
  if (!points.empty()) {
    describe_tones(contrast, shading);
  }
  return shading;
}

}  // namespace contourmatch::detail
