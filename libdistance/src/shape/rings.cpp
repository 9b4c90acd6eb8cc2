#include "shape/rings.hpp"

#include <algorithm>
#include <functional>

#include "shape/traversal.hpp"

namespace contourmatch::detail {

double signed_area(const Path& ring) {
  double twice = 0;
  for_each_edge(ring, true, [&](Point start, Point end) {
    twice += cross(start - ring.front(), end - ring.front());
  });
  return twice / 2;
}

bool encloses(const Path& ring, Point point) {
  bool inside = false;
  for_each_edge(ring, true, [&](Point start, Point end) {
    if ((start.y > point.y) != (end.y > point.y)) {
      inside ^= (cross(end - start, point - start) > 0) == (end.y > start.y);
    }
  });
  return inside;
}

std::vector<bool> find_holes(const Polygon& polygon) {
  const std::vector<Path>& rings = polygon.rings;
  std::vector<bool> holes(rings.size(), false);
  if (rings.size() < 2) {
    return holes;
  }
  // Rings may touch at vertices, so each is probed in the middle of an edge.
  struct Probe {
    Point point;
    std::size_t ring;
  };
  std::vector<Probe> probes;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const Path& ring = rings[i];
    const auto edge = std::adjacent_find(ring.begin(), ring.end(), std::not_equal_to<>());
    if (edge != ring.end()) {
      probes.push_back({0.5 * (edge[0] + edge[1]), i});
    }
  }
  std::sort(probes.begin(), probes.end(),
            [](const Probe& a, const Probe& b) { return a.point.y < b.point.y; });

  // Each edge flips the probes that lie level with it, on its low-x side.
  for (std::size_t i = 0; i < rings.size(); ++i) {
    for_each_edge(rings[i], true, [&](Point start, Point end) {
      const Point low = start.y < end.y ? start : end;
      const Point high = start.y < end.y ? end : start;
      auto probe = std::partition_point(probes.begin(), probes.end(),
                                        [&](const Probe& p) { return p.point.y < low.y; });
      for (; probe != probes.end() && probe->point.y < high.y; ++probe) {
        if (probe->ring != i && cross(high - low, probe->point - low) > 0) {
          holes[probe->ring].flip();
        }
      }
    });
  }
  return holes;
}

}  // namespace contourmatch::detail
