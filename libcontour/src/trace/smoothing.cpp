#include "trace/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace contourmatch::detail {
namespace {

/// A vertex is dropped if it lies no farther than this from its neighbours' chord, in pixels.
/// That leaves a vertex every 1.8 pixels, and poses as accurate as with all of them.
constexpr double chord_tolerance = 0.03;

/// Smoothing passes for each pixel of noise, and the most that are run.
constexpr double passes_per_pixel = 24;
constexpr int max_passes = 8;

std::size_t before(std::size_t i, std::size_t count) {
  return (i == 0 ? count : i) - 1;
}

std::size_t after(std::size_t i, std::size_t count) {
  return i + 1 == count ? 0 : i + 1;
}

/// Each pass is the filter (-1, 4, 10, 4, -1) / 16, which leaves cubics as they are and removes
/// what alternates. A pinned point is a hinge: no bending is felt across it.
void relax(std::vector<EdgePoint>& points, int passes, double max_move) {
  const std::size_t count = points.size();
  const std::vector<EdgePoint> start = points;
  std::vector<Point> bends(count);
  for (int pass = 0; pass < passes; ++pass) {
    for (std::size_t i = 0; i < count; ++i) {
      const Point sides = points[before(i, count)].position + points[after(i, count)].position;
      bends[i] = points[i].pinned ? Point{} : sides - 2 * points[i].position;
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (!points[i].pinned) {
        points[i].position -=
            (bends[before(i, count)] + bends[after(i, count)] - 2 * bends[i]) / 16;
      }
    }
  }
  // A move across the ring by more than the noise would take away from the shape itself.
  for (std::size_t i = 0; i < count; ++i) {
    const Point move = points[i].position - start[i].position;
    const Point tangent = start[after(i, count)].position - start[before(i, count)].position;
    const double across = cross(tangent, move);
    if (across * across > max_move * max_move * squared_norm(tangent)) {
      points[i].position = start[i].position + max_move * norm(tangent) / std::abs(across) * move;
    }
  }
}

}  // namespace

std::vector<EdgePoint> smoothed(std::vector<EdgePoint> points, double noise) {
  constexpr std::size_t filter_length = 5;
  const int passes =
      static_cast<int>(std::min<double>(std::ceil(passes_per_pixel * noise), max_passes));
  if (passes > 0 && points.size() > filter_length) {
    relax(points, passes, noise);
  }
  return points;
}

LocatedRing thinned(const std::vector<EdgePoint>& points) {
  constexpr std::size_t fewest = 8;
  const std::size_t count = points.size();
  const auto is_flat = [&](Point last, std::size_t i) {
    const Point chord = points[after(i, count)].position - last;
    const Point arm = points[i].position - last;
    const double height = cross(chord, arm);
    return height * height < chord_tolerance * chord_tolerance * squared_norm(chord) &&
           dot(arm, chord - arm) > 0;
  };
  LocatedRing ring;
  ring.vertices.reserve(count);
  ring.cracks.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (i > 0 && count >= fewest && is_flat(ring.vertices.back(), i) && ++i == count) {
      break;
    }
    ring.vertices.push_back(points[i].position);
    ring.cracks.push_back(points[i].crack);
  }
  ring.vertices.shrink_to_fit();
  ring.cracks.shrink_to_fit();
  return ring;
}

}  // namespace contourmatch::detail
