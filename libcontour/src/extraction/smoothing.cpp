#include "extraction/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace contourmatch::detail {
namespace {

/// A vertex is dropped if it lies no farther than this from its neighbours' chord, in pixels.
constexpr double chord_tolerance = 0.04;

/// How far the stairs of a mask stray from the edge once each tread is sloped, in pixels.
constexpr double stair_noise = 0.35;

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

void thin_out(std::vector<EdgePoint>& points) {
  constexpr std::size_t fewest = 8;
  const std::size_t count = points.size();
  if (count < fewest) {
    return;
  }
  std::size_t kept = 1;
  for (std::size_t i = 1; i < count; ++i) {
    const Point last = points[kept - 1].position;
    const Point chord = points[after(i, count)].position - last;
    const Point arm = points[i].position - last;
    const double height = cross(chord, arm);
    const bool is_flat =
        height * height < chord_tolerance * chord_tolerance * squared_norm(chord) &&
        dot(arm, chord - arm) > 0;
    if (is_flat && ++i == count) {
      break;
    }
    points[kept++] = points[i];
  }
  points.resize(kept);
}

/// Cracks in a straight line.
struct Run {
  std::size_t first = 0;
  std::size_t length = 0;
};

std::vector<Run> runs_of(const std::vector<Crack>& cracks) {
  std::vector<Run> runs;
  for (std::size_t i = 0; i < cracks.size(); ++i) {
    if (cracks[i].side != cracks[before(i, cracks.size())].side) {
      runs.push_back({i, 0});
    }
  }
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t end = i + 1 < runs.size() ? runs[i + 1].first : runs[0].first + cracks.size();
    runs[i].length = end - runs[i].first;
  }
  return runs;
}

}  // namespace

Path smooth_ring(std::vector<EdgePoint> points, double noise) {
  constexpr std::size_t filter_length = 5;
  const int passes =
      static_cast<int>(std::min<double>(std::ceil(passes_per_pixel * noise), max_passes));
  if (passes > 0 && points.size() > filter_length) {
    relax(points, passes, noise);
  }
  thin_out(points);
  Path ring(points.size());
  std::ranges::transform(points, ring.begin(), &EdgePoint::position);
  return ring;
}

Path ring_of_stairs(const Boundary& boundary) {
  const std::vector<Crack>& cracks = boundary.cracks;
  const std::vector<Run> runs = runs_of(cracks);
  std::vector<EdgePoint> points;
  points.reserve(cracks.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Run& previous = runs[before(i, runs.size())];
    const Run& run = runs[i];
    const Run& next = runs[after(i, runs.size())];
    const Crack& first = cracks[run.first];
    const Point along = -perpendicular(first.outward());
    // On a straight edge one of any two runs is a single step, through whose middle the edge
    // passes. Two longer runs meet in a true corner.
    const auto end_offset = [&](const Run& neighbour, double direction) {
      const double convex = direction * dot(along, cracks[neighbour.first].outward());
      return neighbour.length == 1 ? -0.5 * convex : 0;
    };
    if (run.length > 1 && previous.length > 1) {
      points.push_back({first.at() - 0.5 * along, true});
    }
    // The single steps of a shallow slope add nothing, and would crowd the points.
    if (run.length == 1 && previous.length > 1 && next.length > 1 &&
        cracks[previous.first].side == cracks[next.first].side) {
      continue;
    }
    const double start_offset = end_offset(previous, -1);
    const double finish_offset = end_offset(next, 1);
    for (std::size_t j = 0; j < run.length; ++j) {
      const double from_middle =
          static_cast<double>(2 * j + 1) / static_cast<double>(run.length) - 1;
      const double offset =
          std::abs(from_middle) * (from_middle < 0 ? start_offset : finish_offset);
      points.push_back({first.at(offset) + static_cast<double>(j) * along});
    }
  }
  return smooth_ring(std::move(points), stair_noise);
}

}  // namespace contourmatch::detail
