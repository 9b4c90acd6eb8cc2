#include "outline/no_peak.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace contourmatch::detail {
namespace {

/// Whether the segments all span the band between two parallel tangents of the zone, and meet both
/// in the same order.
bool cross_in_order(const OutlineIndex& outline, const Zone& zone, Point axis,
                    std::span<const SegmentId> ids) {
  std::vector<std::pair<double, double>> heights;
  for (const SegmentId id : ids) {
    const Segment& segment = outline.segments()[id];
    const Point start = segment.start - zone.centre;
    const double first = dot(axis, start);
    const double last = first + dot(axis, segment.along);
    if (std::min(first, last) > -zone.radius || std::max(first, last) < zone.radius) {
      return false;
    }
    const auto height_at = [&](double position) {
      return cross(axis, start + ((position - first) / (last - first)) * segment.along);
    };
    heights.emplace_back(height_at(-zone.radius), height_at(zone.radius));
  }
  std::ranges::sort(heights);
  // Segments that lie on each other may swap places in rounding.
  const double resolution = relative_resolution * outline.box().magnitude();
  double highest = -Box::infinity;
  return std::ranges::all_of(heights, [&](const auto& height) {
    highest = std::max(highest, height.second);
    return height.second >= highest - resolution;
  });
}

}  // namespace

bool all_ahead(const OutlineIndex& outline, Zone zone, const Wall& wall, SegmentId hint) {
  zone.walls = {wall, wall};
  return outline.gather(zone, hint, {}) == 0;
}

bool run_one_way(const OutlineIndex& outline, std::span<const SegmentId> near) {
  // The path may leave the zone and return, but a long detour is not worth following.
  constexpr std::size_t longest_detour = 64;
  const auto [first, last] = std::ranges::minmax(near);
  if (last - first > near.size() + longest_detour) {
    return false;
  }
  const std::span<const Segment> segments = outline.segments();
  const Point heading = outline.end_of(last) - segments[first].start;
  for (SegmentId id = first; id <= last; ++id) {
    if (dot(segments[id].along, heading) <= 0 || (id < last && segments[id].next != id + 1)) {
      return false;
    }
  }
  return true;
}

bool lie_side_by_side(const OutlineIndex& outline, const Zone& zone,
                      std::span<const SegmentId> some) {
  // A failure shows early as a rule, so the segments are gathered in growing portions.
  constexpr std::size_t growth = 8;
  const Point axis = outline.segments()[some.front()].unit_tangent();
  const SegmentId hint = some.front();
  std::vector<SegmentId> more;
  while (cross_in_order(outline, zone, axis, some)) {
    more.resize(growth * some.size());
    const std::size_t count = outline.gather(zone, hint, more);
    if (count <= more.size()) {
      return cross_in_order(outline, zone, axis, std::span(more).first(count));
    }
    some = more;
  }
  return false;
}

}  // namespace contourmatch::detail
